/** The options of `prctl` for memory tags and pointer authentication. They need the machine `linux`. */
import { findSystemRegister } from '../../cases/system-state.js';
import { littleEndianValue } from '../../host/bytes.js';
import { failWith } from '../../host/guest/world.js';
import type { State } from '../../runtime/state.js';
import type { Kernel } from '../kernel.js';
import { forceSignal, SIG } from '../signals.js';

export const PROTECTION_OPTIONS = {
  PAC_RESET_KEYS: 54,
  SET_TAGGED_ADDR_CTRL: 55,
  GET_TAGGED_ADDR_CTRL: 56,
  PAC_SET_ENABLED_KEYS: 60,
  PAC_GET_ENABLED_KEYS: 61,
};

const PR = PROTECTION_OPTIONS;
const TAGGED = { ENABLE: 1, SYNC: 2, ASYNC: 4, INCLUDE_AT: 3, INCLUDE: 0xffff << 3, STORE_ONLY: 1 << 19 };
/** In the order of their bits. The generic key has no switch. */
const KEYS = ['ia', 'ib', 'da', 'db', 'ga'];
const SWITCHED_KEYS = KEYS.slice(0, 4);
const SEGV_MTEAERR = 8;

function setControl(state: State, key: string, value: number | bigint): void {
  findSystemRegister(key, state)?.set(state, BigInt(value));
}

/** Until a process asks for more, the only tag that IRG gives is zero. */
export function startProtection(state: State): void {
  setControl(state, 'gcr_el1.exclude', 0xffff);
}

export function takesTaggedPointers({ task }: Kernel): boolean {
  return ((task.controls.get(PR.SET_TAGGED_ADDR_CTRL) ?? 0) & TAGGED.ENABLE) !== 0;
}

/** The kernel learns of an asynchronous fault when it is next entered. */
export function noticeTagFaults({ state, task }: Kernel): void {
  if (!state.controls?.get('tfsre0_el1')) return;
  setControl(state, 'tfsre0_el1', 0);
  forceSignal(task, { signal: SIG.SEGV, code: SEGV_MTEAERR, address: 0n });
}

function setTagControl({ machine, state, task }: Kernel, request: number): void {
  const known =
    TAGGED.ENABLE |
    (machine.hasFeature('FEAT_MTE2') ? TAGGED.SYNC | TAGGED.ASYNC | TAGGED.INCLUDE : 0) |
    (machine.hasFeature('FEAT_MTE_STORE_ONLY') ? TAGGED.STORE_ONLY : 0);
  if (request !== (request & known)) failWith('EINVAL');
  task.controls.set(PR.SET_TAGGED_ADDR_CTRL, request);
  // Given both modes the kernel may take either, and the precise one says more.
  setControl(state, 'sctlr_el1.tcf0', request & TAGGED.SYNC ? 1 : request & TAGGED.ASYNC ? 2 : 0);
  setControl(state, 'sctlr_el1.tcso0', request & TAGGED.STORE_ONLY ? 1 : 0);
  setControl(state, 'gcr_el1.exclude', (~request & TAGGED.INCLUDE) >> TAGGED.INCLUDE_AT);
}

function keysIn(mask: number, among: readonly string[]): string[] {
  return mask < 1 << among.length ? among.filter((_, bit) => mask & (1 << bit)) : failWith('EINVAL');
}

function resetKeys({ state, world }: Kernel, mask: number): void {
  for (const key of mask === 0 ? KEYS : keysIn(mask, KEYS)) {
    for (const half of ['hi', 'lo'])
      setControl(state, `ap${key}key${half}_el1`, littleEndianValue(world.random(8)));
  }
}

function enableKeys({ state }: Kernel, mask: number, enabled: number): void {
  const [affected, on] = [keysIn(mask, SWITCHED_KEYS), keysIn(enabled, SWITCHED_KEYS)];
  if (enabled & ~mask) failWith('EINVAL');
  for (const key of affected) setControl(state, `sctlr_el1.en${key}`, Number(on.includes(key)));
}

function enabledKeys({ state }: Kernel): number {
  const isOn = (key: string): number => Number(findSystemRegister(`sctlr_el1.en${key}`, state)!.get(state));
  return SWITCHED_KEYS.reduce((mask, key, bit) => mask | (isOn(key) << bit), 0);
}

export function controlProtection(kernel: Kernel, option: number, args: readonly number[]): number | void {
  const isAboutKeys = option !== PR.SET_TAGGED_ADDR_CTRL && option !== PR.GET_TAGGED_ADDR_CTRL;
  const used =
    option === PR.PAC_SET_ENABLED_KEYS
      ? 2
      : option === PR.GET_TAGGED_ADDR_CTRL || option === PR.PAC_GET_ENABLED_KEYS
        ? 0
        : 1;
  if (!kernel.state.controls || args.slice(used).some(Boolean)) failWith('EINVAL');
  if (isAboutKeys && !kernel.machine.hasFeature('FEAT_PAuth')) failWith('EINVAL');
  switch (option) {
    case PR.SET_TAGGED_ADDR_CTRL:
      return setTagControl(kernel, args[0]);
    case PR.GET_TAGGED_ADDR_CTRL:
      return kernel.task.controls.get(PR.SET_TAGGED_ADDR_CTRL) ?? 0;
    case PR.PAC_RESET_KEYS:
      return resetKeys(kernel, args[0]);
    case PR.PAC_SET_ENABLED_KEYS:
      return enableKeys(kernel, args[0], args[1]);
    default:
      return enabledKeys(kernel);
  }
}
