/** Finds the model among what a module exports. */
import { AslError } from '../../parser/diagnostic.js';
import { readTraits } from '../traits.js';
import type { Model } from '../types.js';

type Exports = Record<string, unknown>;

const METHODS = ['run', 'execute', 'step'];
const HOLDERS = ['default', 'model', 'Model', 'createModel'];

function fromObject(holder: unknown, outer: unknown[]): Model | undefined {
  const method = METHODS.map((name) => (holder as Exports | undefined)?.[name]).find(
    (each) => typeof each === 'function',
  );
  return method && { ...readTraits(...outer, holder), run: method.bind(holder) };
}

async function search(value: unknown, outer: unknown[], isFactory = false): Promise<Model | undefined> {
  const direct = fromObject(value, outer);
  if (direct || outer.length > 3) return direct;
  if (typeof value === 'function') {
    if (fromObject(value.prototype, [])) return fromObject(Reflect.construct(value, []), [...outer, value]);
    // A function that takes no case can only be one that makes the model.
    const made =
      isFactory || /^(async\s*)?(function\s*\w*\s*)?\(\s*\)\s*(=>|\{(?!\s*\[native))/.test(String(value));
    const model = made ? await search(await value(), [...outer, value]) : undefined;
    return model ?? { ...readTraits(...outer, value), run: value as Model['run'] };
  }
  if (typeof value !== 'object' || value === null) return undefined;
  for (const name of HOLDERS) {
    const model = await search(await (value as Exports)[name], [...outer, value], name === 'createModel');
    if (model) return model;
  }
  return undefined;
}

/** A function, an object or class with `run`, or a function that makes one; exported by default or by name. */
export async function modelIn(exported: unknown, where: string): Promise<Model> {
  const model = await search(exported, []);
  if (model) return model;
  const names = Object.keys(exported ?? {}).join(', ') || 'nothing';
  throw new AslError('input', `${where} holds no model: it has ${names}`, {
    advice: 'export a function run(testCase) that returns a result, or by default an object with that method',
  });
}
