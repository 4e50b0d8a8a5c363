/** Tells a run at full speed which instructions might hit a breakpoint, so that only those are looked at closely. */
import type { Execution } from '../../machine/execution.js';
import type { Guard, GuardedRange } from '../../runtime/guard.js';
import type { StateWatcher } from '../../runtime/processor.js';
import { STORED_AARCH32_REGISTERS, STORED_REGISTERS } from '../../runtime/registers.js';
import type { Instruction } from '../../spec/model.js';
import { isCaught, type Trigger } from '../engine/breakpoints.js';
import { overlaps } from '../engine/places.js';

/** Thrown through the run, which must then be taken back to before the instruction. */
export class Suspect {
  constructor(readonly hasRetired: boolean) {}
}

const STORED = new Set(
  [...STORED_REGISTERS, ...STORED_AARCH32_REGISTERS].flatMap((register) => register?.name ?? []),
);

/** Compiled code can be kept from a register that has a slot of its own, and it never writes a system register. */
function canBeGuarded(name: string, on: string): boolean {
  return STORED.has(name) ? name !== 'pc' : on === 'write' && /^(?!sp_)\w+_el\d/.test(name);
}

/** Whether only the observed machine can see it: a variable, a flag, a call, or a line that is not a page's. */
export function needsWalking(trigger: Trigger): boolean {
  if (trigger.kind === 'watch') {
    const { place, on } = trigger;
    return place.kind === 'register'
      ? !place.parts.every((name) => canBeGuarded(name, on))
      : place.kind !== 'memory';
  }
  return trigger.kind === 'call' || (trigger.kind === 'line' && !trigger.onPage);
}

export class Lookout implements Guard<Instruction, Execution> {
  readonly registers = new Set<string>();
  readonly ranges: GuardedRange[] = [];
  private isTouched = false;

  constructor(private readonly triggers: readonly Trigger[]) {
    for (const trigger of triggers) {
      if (trigger.kind !== 'watch') continue;
      const { place, on } = trigger;
      if (place.kind === 'register') place.parts.forEach((name) => this.registers.add(name));
      if (place.kind === 'memory')
        this.ranges.push({
          ...place,
          page: Number(place.address >> 12n),
          offset: Number(place.address & 0xfffn),
          reads: on !== 'write',
        });
    }
  }

  get readsRegisters(): boolean {
    return this.triggers.some(
      (each) => each.kind === 'watch' && each.place.kind === 'register' && each.on !== 'write',
    );
  }

  readonly watcher: StateWatcher = {
    register: (kind, { name }) =>
      void (this.isTouched ||= this.registers.has(name) && (kind === 'write' || this.readsRegisters)),
    memory: (access) =>
      void (this.isTouched ||= this.ranges.some(
        (range) => (range.reads || access.kind === 'write') && overlaps(access, range),
      )),
  };

  suspects({ page, encoding }: Instruction): boolean {
    return this.triggers.some((trigger) =>
      trigger.kind === 'line'
        ? encoding.decode.includes(trigger.source) || page.operation.includes(trigger.source)
        : trigger.kind === 'encoding' && trigger.names.has(encoding.name),
    );
  }

  walked(execution: Execution): void {
    const { outcome, instruction } = execution;
    // The system that answers an exception may write to what is watched.
    const raises =
      outcome !== 'ok' &&
      this.triggers.some((trigger) => trigger.kind === 'watch' || isCaught(trigger, execution));
    const isSuspect = this.isTouched || raises || (instruction !== undefined && this.suspects(instruction));
    this.isTouched = false;
    if (isSuspect) throw new Suspect(outcome === 'ok');
  }
}
