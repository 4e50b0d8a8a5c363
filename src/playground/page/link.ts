/**
 * A link holds an opcode, a state and a step, and no pseudocode. They follow the `#`, which a browser never sends.
 * Version 1 is `v=1&opcode=0x…`, then `isa`, `step` and `depth` where needed, then each key of the state, with `mem:ADDRESS` for memory.
 */
import type { StateJson } from '../../cases/state-json.js';
import { ISAS, type Isa } from '../../runtime/isa.js';

export interface Place {
  readonly isa: Isa;
  readonly opcode: number;
  readonly given: StateJson;
  readonly depth: number;
  /** Infinity for the end. */
  readonly step: number;
}

export const DEEPEST = 9;
const OWN_KEYS = new Set(['v', 'opcode', 'isa', 'step', 'depth']);
const MEMORY = 'mem:';

export function fragmentOf({ isa, opcode, given: { mem = {}, ...registers }, depth, step }: Place): string {
  const pairs = [
    ['v', 1],
    ['opcode', `0x${opcode.toString(16)}`],
    ['isa', isa === 'a64' ? undefined : isa],
    ['depth', depth || undefined],
    ['step', Number.isFinite(step) ? step : undefined],
    ...Object.entries(registers),
    ...Object.entries(mem).map(([address, bytes]) => [MEMORY + address, bytes]),
  ];
  const escape = (part: unknown): string => encodeURIComponent(String(part)).replace('%3A', ':');
  return `#${pairs
    .filter(([, value]) => value !== undefined)
    .map((pair) => pair.map(escape).join('='))
    .join('&')}`;
}

/** Undefined where there is no link. The engine checks the state, as it does any other. */
export function placeIn(fragment: string): Place | undefined {
  const parts = new URLSearchParams(fragment.replace(/^#/, ''));
  if (parts.size === 0) return undefined;
  if (parts.get('v') !== '1')
    throw new Error('This link is damaged, or is from a later version of the playground.');
  const opcode = /^0x[0-9a-f]{1,8}$/i.exec(parts.get('opcode') ?? '')?.[0];
  const isa = ISAS.find((name) => name === (parts.get('isa') ?? 'a64'));
  if (!opcode || !isa) throw new Error('This link names no opcode of A64, A32 or T32.');
  const count = (key: string): number | undefined =>
    /^\d+$/.test(parts.get(key) ?? '') ? Number(parts.get(key)) : undefined;
  const state = [...parts].filter(([key]) => !OWN_KEYS.has(key));
  const mem = state
    .filter(([key]) => key.startsWith(MEMORY))
    .map(([key, bytes]) => [key.slice(MEMORY.length), bytes]);
  const given = {
    ...Object.fromEntries(state.filter(([key]) => !key.startsWith(MEMORY))),
    ...(mem.length > 0 && { mem: Object.fromEntries(mem) }),
  };
  return {
    isa,
    opcode: Number(opcode),
    given,
    depth: Math.min(DEEPEST, count('depth') ?? 0),
    step: count('step') ?? Infinity,
  };
}
