/** The controls, and the privileged part of PSTATE, as registers of the state. */
import type { Control, Controls } from './controls.js';
import type { Register } from './register.js';
import { PSTATE_BIT, SLOT, type State } from './state.js';

/** The lowest bit and the width. The type of PSTATE in asl/platform/registers.asl has the same. */
const PRIVILEGED_FIELDS = {
  el: [6, 2],
  spsel: [8, 1],
  daif: [20, 4],
  pan: [17, 1],
  uao: [16, 1],
  btype: [10, 2],
  il: [18, 1],
  ss: [19, 1],
  allint: [25, 1],
  exlock: [24, 1],
  pacm: [15, 1],
  uinj: [27, 1],
} as const;

const LEVEL = 0b11 << PRIVILEGED_FIELDS.el[0];
const OWN_STACK = 1 << PRIVILEGED_FIELDS.spsel[0];
const ALL_MASKED = 0b1111 << PRIVILEGED_FIELDS.daif[0];

/** No translation hangs on these. A change to any other control empties the TLB. */
const OUTLIVED_BY_TLB =
  /^(sp|elr|spsr|esr|h?p?far|par|tfsr(e0)?|rgsr|gcr|tpidr|ap\w+key(lo|hi)|cnt\w+)_el\d$/;

export function levelOf(pstate: number): number {
  return (pstate & LEVEL) >> PRIVILEGED_FIELDS.el[0];
}

/** As a reset leaves it. */
export function pstateAt(level: number): number {
  return level === 0 ? 0 : (level << PRIVILEGED_FIELDS.el[0]) | OWN_STACK | ALL_MASKED;
}

function stackOf(pstate: number): string {
  return `sp_el${pstate & OWN_STACK ? levelOf(pstate) : 0}`;
}

/** The stack pointer in use is kept in the slot of `sp`, and the others among the controls. */
export function setPstate(state: State, pstate: number): void {
  const flipped = state.pstate ^ pstate;
  if (flipped & (LEVEL | OWN_STACK)) {
    state.controls!.set(stackOf(state.pstate), state.values[SLOT.sp]);
    state.values[SLOT.sp] = state.controls!.get(stackOf(pstate));
  }
  state.pstate = pstate;
  state.tlb?.enter(pstate);
  if (flipped & (1 << PSTATE_BIT.sm)) state.fitVectors();
}

export const PRIVILEGED_PSTATE: readonly Register[] = Object.entries(PRIVILEGED_FIELDS).map(
  ([name, [low, width]]) => {
    const mask = ((1 << width) - 1) << low;
    return {
      name,
      bank: width > 2 ? 'scalar' : 'flag',
      width: () => width,
      get: (state) => BigInt((state.pstate & mask) >> low),
      set: (state, value) => {
        const pstate = (state.pstate & ~mask) | (Number(value) << low);
        if (name !== 'el') return setPstate(state, pstate);
        // EL0 has no stack pointer of its own to choose.
        setPstate(
          state,
          value === 0n ? pstate & ~OWN_STACK : levelOf(state.pstate) === 0 ? pstate | OWN_STACK : pstate,
        );
      },
    };
  },
);

const made = new WeakMap<Control, Register>();

export function controlRegister(control: Control): Register {
  let register = made.get(control);
  if (!register) made.set(control, (register = makeRegister(control)));
  return register;
}

function makeRegister({ name, width, initial }: Control): Register {
  const isStack = name.startsWith('sp_el');
  const isInUse = (state: State): boolean => isStack && stackOf(state.pstate) === name;
  const emptiesTlb = !OUTLIVED_BY_TLB.test(name);
  return {
    name,
    bank: 'scalar',
    width: () => width,
    get: (state) => (isInUse(state) ? state.values[SLOT.sp] : (state.controls?.get(name) ?? initial)),
    set: (state, value) => {
      if (isInUse(state)) state.values[SLOT.sp] = value;
      else if (state.controls!.set(name, value) && emptiesTlb) state.tlb?.flush();
    },
  };
}

export function findControl(name: string, { catalogue }: Controls): Register | undefined {
  const control = catalogue.find(name);
  if (control) return controlRegister(control);
  return catalogue.highestLevel > 0
    ? PRIVILEGED_PSTATE.find((register) => register.name === name)
    : undefined;
}

/** The stack pointer in use is left out, as it is `sp`. */
export function changedControls(before: State, after: State): Register[] {
  const { controls } = after;
  if (!controls) return [];
  const written = new Set([...(before.controls?.written() ?? []), ...controls.written()]);
  written.delete(stackOf(after.pstate));
  return [
    ...(controls.catalogue.highestLevel > 0 ? PRIVILEGED_PSTATE : []),
    ...[...written].sort().map((name) => controlRegister(controls.control(name))),
  ].filter((register) => register.get(before) !== register.get(after));
}
