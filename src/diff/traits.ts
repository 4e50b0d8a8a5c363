/** From what a model declares to the machine and the cases that match it. */
import { addFeatures, NEEDS } from '../machine/profile/features.js';
import { featuresNamedIn, knownFeatures } from '../machine/profile/spec-features.js';
import { projectDefinitions } from '../machine/layers.js';
import type { MachineOptions } from '../machine/machine.js';
import { hex, isObject, shown } from '../cases/state-json.js';
import { AslError } from '../parser/diagnostic.js';
import { VECTOR_LENGTHS } from '../runtime/state.js';
import type { Spec } from '../spec/spec.js';
import { readMasks, type Masks } from './judge/masks.js';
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
  /** Where an instruction may lie; anywhere if absent. */
  readonly code: MemoryWindow | undefined;
  readonly linuxProcess: boolean;
  readonly masks: Masks;
  readonly extraState: readonly string[];
  readonly secretKeys: boolean;
  readonly casesAhead: number;
}

const MOST_AHEAD = 64;
const USUAL_CODE_SIZE = 0x1_0000n;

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

function word(key: string, value: unknown): string {
  return typeof value === 'string' ? value : refuse(key, 'a name', value);
}

function amount(key: string, value: unknown): number {
  if (typeof value === 'boolean') return value ? MOST_AHEAD : 1;
  return Number.isInteger(value) && Number(value) > 0
    ? Number(value)
    : refuse(key, 'a number above 0', value);
}

function masks(key: string, value: unknown): string[] {
  const texts = Array.isArray(value) && value.every((each) => typeof each === 'string');
  if (!texts) refuse(key, 'a list, such as ["fpsr.IDC", "alignment"]', value);
  readMasks(value as string[]);
  return value as string[];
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
  arch: word,
  cpu: word,
  memory,
  code: memory,
  ignore: masks,
  extraState: names,
  secretKeys: flag,
  casesAhead: amount,
  checkStackAlignment: flag,
  linuxProcess: flag,
} satisfies Record<keyof ModelTraits, (key: string, value: unknown) => unknown>;

/** A model that is an object may well have a `memory`, `code` or `cpu` of its own, which is no declaration. */
function isOwnPart(key: string, value: unknown): boolean {
  if (key === 'cpu' || key === 'arch') return typeof value !== 'string';
  if (key === 'code') return !isObject(value) || !('start' in value);
  if (key === 'ignore') return typeof value === 'function';
  return key === 'memory' && isObject(value) && Symbol.iterator in value;
}

/** Checked, and as plain JSON. Later sources go before earlier ones, but add to `ignore`. Other keys are ignored. */
export function readTraits(...sources: unknown[]): ModelTraits {
  const traits: Record<string, unknown> = {};
  for (const source of sources) {
    for (const [key, read] of Object.entries(READERS)) {
      const value = (source as Record<string, unknown> | undefined)?.[key];
      if (value === undefined || isOwnPart(key, value)) continue;
      const earlier = key === 'ignore' ? (traits[key] as string[] | undefined) : undefined;
      traits[key] = earlier ? [...new Set([...earlier, ...masks(key, value)])] : read(key, value);
    }
  }
  return traits;
}

/** Optional features that change results, though no decode tests them. */
const BEHAVIOURS = ['AFP', 'EBF16', 'RPRES', 'SME_FA64', 'LSE2', 'FPMR'];
const ALWAYS_PRESENT = ['FP', 'AdvSIMD', 'AA32'];

const bare = (name: string): string => name.replace(/^FEAT_/i, '').toLowerCase();

function featuresBeyond(spec: Spec, present: readonly string[]): string[] {
  const texts = [
    ...spec.instructions.flatMap(({ encoding }) => encoding.decode),
    ...projectDefinitions('platform').flatMap(({ source }) =>
      source.file.endsWith('features-asl0.asl') ? source : [],
    ),
  ].map(({ text }) => text);
  const optional = new Set([...BEHAVIOURS, ...texts.flatMap(featuresNamedIn)]);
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
  const { vectorLengths = VECTOR_LENGTHS, streamingVectorLengths = vectorLengths } = traits;
  const [window, code] = [traits.memory, traits.code].map(
    (range) => range && { start: BigInt(range.start), size: BigInt(range.size) },
  );
  const { arch, cpu } = (given.arch ?? given.cpu) ? given : traits;
  return {
    machine: {
      ...given,
      arch,
      cpu,
      withoutFeatures: [...(given.withoutFeatures ?? []), ...absentFeatures(spec, traits, notes)],
      checkStackAlignment: given.checkStackAlignment !== false && traits.checkStackAlignment !== false,
    },
    vectorLengths,
    streamingVectorLengths,
    window,
    code:
      code ??
      (window && { start: BigInt.asUintN(64, window.start + window.size + 3n) & -4n, size: USUAL_CODE_SIZE }),
    masks: readMasks(traits.ignore ?? []),
    extraState: traits.extraState ?? [],
    secretKeys: traits.secretKeys === true,
    casesAhead: Math.min(MOST_AHEAD, traits.casesAhead ?? 1),
    linuxProcess: traits.linuxProcess === true,
  };
}
