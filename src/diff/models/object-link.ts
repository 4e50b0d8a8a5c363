/** A model that is a JavaScript object in this thread. */
import { bytesToHex } from '../../host/bytes.js';
import { readTraits } from '../traits.js';
import type { FlatCase, Model, ModelTraits } from '../types.js';
import type { Link, Reply } from './link.js';

/** Lets a model give registers as bigints, bytes as arrays and memory as a Map. */
function asJson(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const original = this[key];
  if (typeof value === 'bigint') return value < 0n ? String(value) : `0x${value.toString(16)}`;
  if (original instanceof Uint8Array) return bytesToHex(original);
  if (!(value instanceof Map)) return value;
  return Object.fromEntries(
    [...value].map(([at, bytes]) => [typeof at === 'string' ? at : `0x${at.toString(16)}`, bytes]),
  );
}

/** The model's result as a line of the protocol. What it throws becomes the outcome `error`. */
export async function resultLine(model: Model, testCase: FlatCase): Promise<string> {
  try {
    const result = (await model.run(testCase)) ?? { outcome: 'unsupported' };
    return JSON.stringify(result, asJson) ?? 'null';
  } catch (error) {
    const place = error instanceof Error ? /^\s+(at .*)/m.exec(error.stack ?? '')?.[1] : undefined;
    return JSON.stringify({
      outcome: 'error',
      message: `the model threw ${error}${place ? `\n${place}` : ''}`,
    });
  }
}

export class ObjectLink implements Link {
  readonly traits: ModelTraits;

  constructor(
    private readonly model: Model,
    private readonly timeout: number,
  ) {
    this.traits = readTraits(model);
  }

  ask(testCase: FlatCase): Promise<Reply> {
    return new Promise((resolve) => {
      const hung: Reply = { breakdown: 'hang', message: 'the model gave no answer in time' };
      const timer = setTimeout(resolve, Math.min(1000 * this.timeout, 2 ** 31 - 1), hung);
      void resultLine(this.model, testCase).then((line) => {
        clearTimeout(timer);
        // A turn of the event loop, so that signals are heard.
        setImmediate(resolve, { answer: JSON.parse(line) });
      });
    });
  }

  async close(): Promise<void> {}
}
