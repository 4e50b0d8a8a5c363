/** From what a model declares to the machine and the cases that match it. */
import { addFeatures, NEEDS } from '../machine/profile/features.js';
import { knownFeatures } from '../machine/profile/spec-features.js';
import { projectDefinitions } from '../machine/layers.js';
import type { MachineOptions } from '../machine/machine.js';
import { hex, isObject, shown } from '../cases/state-json.js';
import { AslError } from '../parser/diagnostic.js';
import { VECTOR_LENGTHS } from '../runtime/state.js';
import type { Spec } from '../spec/spec.js';
import type { ModelTraits } from './types.js';

export interface MemoryWindow {
  readonly start: bigint;
  readonly size: bigint;
}

/** The processor that both sides are taken to be. Plain data, so that it can be sent to a worker. */
export interface Setup {
  readonly machine: MachineOptions;
  readonly vectorLengths: readonly number[];
  readonly streamingVectorLengths: readonly number[];
  readonly window: MemoryWindow | undefined;
  readonly linuxProcess: boolean;
}

function refuse(key: string, wanted: string, value: unknown): never {
  const given = typeof value === 'bigint' ? value : Array.isArray(value) ? `[${value}]` : shown(value);
  throw new AslError('input', `the model's ${key} must be ${wanted}, but is ${given}`);
}

function names(key: string, value: unknown): string[] {
  const valid = Array.isArray(value) && value.every((name) => typeof name === 'string');
  return valid ? value : refuse(key, 'a list of names, such as ["SME2"]', value);
}

function lengths(key: string, value: unknown): number[] {
  const valid = Array.isArray(value) && value.length > 0 && value.every((n) => VECTOR_LENGTHS.includes(n));
  return valid
    ? VECTOR_LENGTHS.filter((length) => value.includes(length))
    : refuse(key, `a list from ${VECTOR_LENGTHS.join(', ')}`, value);
}

function flag(key: string, value: unknown): boolean {
  return typeof value === 'boolean' ? value : refuse(key, 'true or false', value);
}

function memory(key: string, value: unknown): ModelTraits['memory'] {
  if (!isObject(value)) return refuse(key, 'an object with start and size', value);
  const [start, size] = (['start', 'size'] as const).map((part) =>
    /^(0x[0-9a-f]+|\d+)$/i.test(String(value[part]))
      ? BigInt(String(value[part]))
      : refuse(`${key} ${part}`, 'a whole number', value[part]),
  );
  if (size === 0n || start + size > 1n << 64n) refuse(`${key} size`, 'above 0, and end within 64 bits', size);
  return { start: hex(start), size: hex(size) };
}

const READERS = {
  features: names,
  withoutFeatures: names,
  vectorLengths: lengths,
  streamingVectorLengths: lengths,
  memory,
  checkStackAlignment: flag,
  linuxProcess: flag,
} satisfies Record<keyof ModelTraits, (key: string, value: unknown) => unknown>;

/** Checked, and as plain JSON. Later sources go before earlier ones, and other keys are ignored. */
export function readTraits(...sources: unknown[]): ModelTraits {
  const traits: Record<string, unknown> = {};
  for (const source of sources) {
    for (const [key, read] of Object.entries(READERS)) {
      const value = (source as Record<string, unknown> | undefined)?.[key];
      // A model may well have a `memory` of its own that is no declaration.
      const isStorage = key === 'memory' && isObject(value) && Symbol.iterator in value;
      if (value !== undefined && !isStorage) traits[key] = read(key, value);
    }
  }
  return traits;
}

/** Optional features that change results, though no decode tests them. */
const BEHAVIOURS = ['AFP', 'EBF16', 'RPRES', 'SME_FA64', 'LSE2', 'FPMR'];
const ALWAYS_PRESENT = ['FP', 'AdvSIMD'];

const bare = (name: string): string => name.replace(/^FEAT_/i, '').toLowerCase();

function featuresBeyond(spec: Spec, present: readonly string[]): string[] {
  const texts = [
    ...spec.instructions.flatMap(({ encoding }) => encoding.decode),
    ...projectDefinitions('platform').flatMap(({ source }) =>
      source.file.endsWith('features-asl0.asl') ? source : [],
    ),
  ].map(({ text }) => text);
  const optional = new Set([...BEHAVIOURS, ...texts.flatMap((text) => text.match(/(?<=\bFEAT_)\w+/g) ?? [])]);
  const wanted = new Set([...ALWAYS_PRESENT, ...present].map(bare));
  const implied = new Set<string>();
  addFeatures(
    implied,
    [...NEEDS.keys()].filter((name) => wanted.has(bare(name))),
  );
  return [...optional].filter((name) => !wanted.has(bare(name)) && !implied.has(name));
}

function absentFeatures(
  spec: Spec,
  { features, withoutFeatures = [] }: ModelTraits,
  notes: string[],
): string[] {
  if (!features && withoutFeatures.length === 0) return [];
  const known = new Set([...knownFeatures(spec)].map(bare));
  const isKnown = (name: string): boolean => known.has(bare(name));
  const strange = withoutFeatures.filter((name) => !isKnown(name));
  if (strange.length > 0)
    notes.push(`the model is without ${strange.join(', ')}, which the spec never tests`);
  return [...withoutFeatures, ...(features ? featuresBeyond(spec, features) : [])].filter(isKnown);
}

export function setupFor(spec: Spec, given: MachineOptions, traits: ModelTraits, notes: string[]): Setup {
  const { vectorLengths = VECTOR_LENGTHS, streamingVectorLengths = vectorLengths, memory } = traits;
  return {
    machine: {
      ...given,
      withoutFeatures: [...(given.withoutFeatures ?? []), ...absentFeatures(spec, traits, notes)],
      checkStackAlignment: given.checkStackAlignment !== false && traits.checkStackAlignment !== false,
    },
    vectorLengths,
    streamingVectorLengths,
    window: memory && { start: BigInt(memory.start), size: BigInt(memory.size) },
    linuxProcess: traits.linuxProcess === true,
  };
}
