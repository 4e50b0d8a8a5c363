/** Which cases a run has. Nothing here depends on the number of jobs. */
import { closestName } from '../parser/closest-name.js';
import { AslError } from '../parser/diagnostic.js';
import type { Instruction } from '../spec/model.js';
import type { Spec } from '../spec/spec.js';
import type { Block } from './bench.js';
import type { DiffOptions } from './types.js';

const BLOCK_SIZE = 250;
const DEFAULT_COUNT = { total: 8000, least: 60, most: 1000 };
/** With fewer blocks than this for each shard, shards share out the cases of every block. */
const BLOCKS_FOR_A_SHARD = 2;

export const listOf = (given: string | readonly string[] = []): readonly string[] =>
  typeof given === 'string' ? [given] : given;

function fitting(spec: Spec, globs: readonly string[]): Set<Instruction> {
  return new Set(
    globs.flatMap((glob) => {
      const found = spec.select(glob);
      if (found.length > 0) return found;
      const closest = closestName(glob, spec.encodingNames());
      throw new AslError('input', `no encoding fits '${glob}'`, {
        advice: closest ? `a similar name is '${closest}'` : "'asl list' shows the encodings",
      });
    }),
  );
}

/** Whether the options choose among the encodings at all. */
export function isSelective({ encodings, exclude, groups }: DiffOptions): boolean {
  return [encodings, exclude, groups].some((each) => listOf(each).length > 0);
}

export function selected(spec: Spec, options: DiffOptions): Instruction[] {
  const globs = listOf(options.encodings);
  const [chosen, excluded] = [fitting(spec, globs), fitting(spec, listOf(options.exclude))];
  const groups = listOf(options.groups).map((name) => name.toLowerCase());
  const known = new Set(spec.instructions.map(({ page }) => page.group));
  const strange = groups.find((name) => !known.has(name));
  if (strange !== undefined) {
    const names = [...known].filter(Boolean).sort().join(', ');
    throw new AslError('input', `there is no group '${strange}'`, {
      advice: names ? `the groups are ${names}` : "these pages name none, but those of Arm's releases do",
    });
  }
  return spec.instructions.filter(
    (each) =>
      (globs.length === 0 || chosen.has(each)) &&
      (groups.length === 0 || groups.includes(each.page.group)) &&
      !excluded.has(each),
  );
}

/** A model is of AArch64 or of AArch32. Where the encodings are of both, it is taken for the first. */
export function ofOneState(instructions: readonly Instruction[]): Instruction[] {
  const a64 = instructions.filter(({ encoding }) => !encoding.isa);
  return a64.length > 0 ? a64 : [...instructions];
}

/** The fewer the encodings, the more cases each can have. */
export function defaultCount(encodings: number): number {
  const { total, least, most } = DEFAULT_COUNT;
  return Math.max(least, Math.min(most, 20 * Math.floor(total / encodings / 20)));
}

export function isMine(position: number, shard: DiffOptions['shard']): boolean {
  return !shard || position % shard.count === shard.index - 1;
}

export function blocksOf(encodings: readonly string[], count: number, shard: DiffOptions['shard']): Block[] {
  const blocks = encodings.flatMap((encoding) =>
    Array.from({ length: Math.ceil(count / BLOCK_SIZE) }, (_, i) => ({
      encoding,
      first: i * BLOCK_SIZE,
      count: Math.min(BLOCK_SIZE, count - i * BLOCK_SIZE),
    })),
  );
  if (!shard || blocks.length >= BLOCKS_FOR_A_SHARD * shard.count)
    return blocks.filter((_, i) => isMine(i, shard));
  return blocks.map((block, i) => ({
    ...block,
    stripe: { remainder: (shard.index - 1 + i) % shard.count, divisor: shard.count },
  }));
}

export function checkNumbers({ count, jobs, shard, timeout }: DiffOptions): void {
  const most = { count: 10_000_000, jobs: 256 };
  for (const [name, value] of [
    ['count', count],
    ['jobs', jobs],
  ] as const) {
    if (value !== undefined && !(Number.isInteger(value) && value >= 1 && value <= most[name]))
      throw new AslError('input', `${name} must be a whole number from 1 to ${most[name]}, not ${value}`);
  }
  if (timeout !== undefined && !(timeout > 0))
    throw new AslError('input', `timeout must be some seconds, not ${timeout}`);
  if (
    shard &&
    !([shard.index, shard.count].every(Number.isInteger) && shard.index >= 1 && shard.index <= shard.count)
  )
    throw new AslError('input', `there is no shard ${shard.index}/${shard.count}`, {
      advice: 'shards count from 1, as in 1/4 to 4/4',
    });
}
