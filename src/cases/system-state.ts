/** The keys that states have on `linux` and `system`: system registers and their fields, the rest of PSTATE, and tags. */
import { fieldValue, withField } from '../machine/system/facts.js';
import { closestName } from '../parser/closest-name.js';
import { AslError } from '../parser/diagnostic.js';
import { findControl, levelOf, PRIVILEGED_PSTATE } from '../runtime/control-registers.js';
import type { Controls, FieldPieces } from '../runtime/controls.js';
import { Failure } from '../runtime/failure.js';
import { Memory } from '../runtime/memory.js';
import { findRegister, PSTATE_REGISTERS, type Register } from '../runtime/registers.js';
import type { State } from '../runtime/state.js';
import { changedTags, TAG_GRANULE, writeTags } from '../runtime/tags.js';
import { widthOf } from '../spec/registers/model.js';
import { STATUS_NAMES } from './status-register.js';

/** The level decides which stack pointer `sp` is, and HCR_EL2 where the fields of other registers lie. */
const SET_FIRST = [
  /^\s*((pstate\.)?el|pstate|cpsr)\s*(=|$)/i,
  /^\s*(spsel|pstate\.sp)\s*(=|$)/i,
  /^\s*hcr_el2\b/i,
];
const LOOKS_LIKE_CONTROL = /^(el|spsel|daif|pan|uao|tags?(\[.*)?|\w+_el[0-3]2?(\.\w+)?)$/i;

/** Keys, or settings that begin with their key, in an order in which none undoes another. */
export function inSettingOrder<T>(items: readonly T[], keyOf: (item: T) => string): readonly T[] {
  if (!items.some((item) => /^\s*(el|spsel|pstate|cpsr|hcr_el2)/i.test(keyOf(item)))) return items;
  const rank = (item: T): number => {
    const first = SET_FIRST.findIndex((pattern) => pattern.test(keyOf(item)));
    return first < 0 ? SET_FIRST.length : first;
  };
  return [...items].sort((a, b) => rank(a) - rank(b));
}

function fieldsOf(name: string, state: State): ReadonlyMap<string, FieldPieces> | undefined {
  const { controls } = state;
  return controls?.catalogue.fields(name, (other) => findControl(other, controls)?.get(state) ?? 0n);
}

function findPstateField(name: string, controls: Controls): Register | undefined {
  const found = findRegister(name) ?? findControl(name, controls);
  return [...PSTATE_REGISTERS, ...PRIVILEGED_PSTATE].find((register) => register === found);
}

/** HCR_EL2.E2H gives these another layout. */
const OF_A_HOST = ['sctlr_el2', 'tcr_el2', 'tcr2_el2', 'cptr_el2', 'cnthctl_el2'];
const COUNTS = /^cnt[pv]ct(ss)?_el0$/;

/** For a register that a user sets: the first values of one layout mean something else in the other. */
export function withFirstValues(register: Register): Register {
  if (!register.name.startsWith('hcr_el2')) return register;
  const set: Register['set'] = (state, value) => {
    const controls = state.controls!;
    const firstValues = (): (bigint | undefined)[] =>
      OF_A_HOST.map((name) =>
        controls.catalogue.initialIn(name, (other) => (other === 'hcr_el2' ? controls.get(other) : 0n)),
      );
    const before = firstValues();
    register.set(state, value);
    firstValues().forEach((first, i) => {
      const own = findControl(OF_A_HOST[i], controls);
      if (state.retired === 0 && own && own.get(state) === before[i]) own.set(state, first!);
    });
  };
  return { ...register, set };
}

/** A control, or `REGISTER.FIELD`, in either case. */
export function findSystemRegister(key: string, state: State): Register | undefined {
  if (!state.controls || state.isa !== 'a64') return undefined;
  const [, name, field] = /^(\w+)(?:\.(\w+))?$/.exec(key.toLowerCase()) ?? [];
  // The register release has a page of AArch32's CPSR, which is not the word that debuggers show.
  if (name === undefined || STATUS_NAMES.has(key.toLowerCase()) || COUNTS.test(name)) return undefined;
  if (field === undefined) return findControl(name, state.controls);
  if (name === 'pstate') return findPstateField(field === 'sp' ? 'spsel' : field, state.controls);
  const whole = findControl(name, state.controls) ?? findRegister(name);
  const [own, pieces] =
    [...(fieldsOf(name, state) ?? [])].find(([each]) => each.toLowerCase() === field) ?? [];
  if (!whole || !pieces || state.controls.catalogue.isInPstate(name)) return undefined;
  const width = widthOf(pieces);
  return withFirstValues({
    name: `${name}.${own}`,
    bank: width === 1 ? 'flag' : 'scalar',
    width: () => width,
    get: (each) => fieldValue(whole.get(each), pieces),
    set: (each, value) => whole.set(each, withField(whole.get(each), pieces, value)),
  });
}

/** For a key that is no register of this state, if it seems meant for one of these machines. */
export function unknownSystemKey(key: string, state: State): AslError | undefined {
  if (state.isa !== 'a64' || !LOOKS_LIKE_CONTROL.test(key)) return undefined;
  const [name, field] = key.toLowerCase().split('.');
  if (state.controls && COUNTS.test(name))
    return new AslError('input', `${name} cannot be set, as it counts the instructions that have run`);
  const fields = field === undefined ? undefined : fieldsOf(name, state);
  if (fields) {
    const closest = closestName(field, fields.keys());
    return new AslError('input', `${name} has no field '${field}' on this processor`, {
      advice: closest ? `a similar name is '${closest}'` : `its fields are ${[...fields.keys()].join(', ')}`,
    });
  }
  const { controls } = state;
  const closest = closestName(
    name,
    controls?.catalogue.names() ?? ['tpidr_el0', 'tpidrro_el0', 'tpidr2_el0'],
  );
  const machines = controls
    ? '--machine system has the others'
    : '--machine linux has keys and tags, and --machine system every register';
  const advice = [closest && `a similar name is '${closest}'`, !controls?.catalogue.highestLevel && machines];
  return new AslError('input', `there is no register "${key}"`, {
    advice: advice.filter(Boolean).join('; ') || undefined,
  });
}

/** Refuses a level that the processor cannot be at. */
export function checkLevel(state: State, controls: Controls): void {
  const level = levelOf(state.pstate);
  const { highestLevel } = controls.catalogue;
  const read = (key: string): bigint | undefined => findSystemRegister(key, state)?.get(state);
  const refuse = (why: string, advice?: string): never => {
    throw new AslError('input', `el=${level} is impossible ${why}`, { advice });
  };
  if (highestLevel === 0) return;
  if (state.isa !== 'a64') throw new AslError('input', "the machine 'system' has no AArch32");
  if (level > highestLevel) refuse(`on a processor whose highest level is EL${highestLevel}`);
  if (level === 0 && read('spsel') === 1n) refuse('with spsel=1, as EL0 has only its own stack pointer');
  const hasEL2 =
    highestLevel === 2 || (highestLevel === 3 && (read('scr_el3.ns') === 1n || read('scr_el3.eel2') === 1n));
  if (level === 2 && !hasEL2)
    refuse('in Secure state while Secure EL2 is off', 'set scr_el3.NS=1, or scr_el3.EEL2=1');
  if (level === 1 && hasEL2 && read('hcr_el2.tge') === 1n) refuse('while hcr_el2.TGE is 1');
}

/** One hexadecimal digit for each granule, in order of address. */
export function setTags(state: State, address: bigint, digits: unknown): void {
  if (!state.tags)
    throw unknownSystemKey('tags', state) ?? new AslError('input', 'AArch32 has no memory tags');
  if (address % BigInt(TAG_GRANULE) !== 0n || address >> 64n !== 0n)
    throw new AslError('input', `a tag belongs to a 64-bit address that is a multiple of ${TAG_GRANULE}`);
  if (typeof digits !== 'string' || !/^[0-9a-f]+$/i.test(digits)) {
    throw new AslError('input', 'tags are hexadecimal digits, one for each 16 bytes', {
      advice: '55a gives the first two granules the tag 5, and the third the tag 10',
    });
  }
  try {
    writeTags(
      state.tags,
      address,
      Uint8Array.from(digits, (digit) => parseInt(digit, 16)),
    );
  } catch (error) {
    throw error instanceof Failure ? new AslError('limit', error.message, { advice: error.advice }) : error;
  }
}

/** Undefined if no tag differs. */
export function tagChanges(before: State, after: State): Record<string, string> | undefined {
  const runs = after.tags ? changedTags(before.tags ?? new Memory(), after.tags) : [];
  const digits = (tags: Uint8Array): string => Array.from(tags, (tag) => tag.toString(16)).join('');
  return runs.length > 0
    ? Object.fromEntries(runs.map(({ address, tags }) => [`0x${address.toString(16)}`, digits(tags)]))
    : undefined;
}

/** On `linux`, a tagged address names the same bytes as an untagged one. */
export function untagged(state: State, address: bigint): bigint {
  return state.controls?.catalogue.highestLevel === 0
    ? BigInt.asUintN(64, BigInt.asIntN(56, address))
    : address;
}
