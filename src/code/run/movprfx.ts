/** The rules for what may follow MOVPRFX. They are in the pages' prose and flags, and not in their pseudocode. */
import { elementSizeOf, fieldsOfTarget } from '../../cases/element-size.js';
import type { Machine, Target } from '../../machine/machine.js';
import type { Instruction } from '../../spec/model.js';

const DESTINATIONS = ['Zdn', 'Zda', 'Zd'];
const SOURCES = ['Zn', 'Zm', 'Za', 'Zk', 'Vn', 'Vm'];

function instructionOf({ spec }: Machine, target: Target): Instruction | undefined {
  return typeof target === 'number' ? spec.table.candidates(target)[0] : target.instruction;
}

export function isMovprfx(machine: Machine, target: Target): boolean {
  return instructionOf(machine, target)?.page.title.startsWith('MOVPRFX') ?? false;
}

function brokenRule(
  machine: Machine,
  [prefix, next]: [Instruction, Instruction],
  targets: [Target, Target],
): string | undefined {
  const [own, fields] = [prefix, next].map((instruction, i) => fieldsOfTarget(instruction, targets[i]));
  const { page, encoding } = next;
  const destination = DESTINATIONS.find((name) => fields.has(name));
  // Some pages have constructive or zeroing encodings beside those that take a prefix.
  const overwrites = destination === 'Zd' && !/\/M\b/.test(encoding.syntax);
  if (page.movprfx === 'none' || !destination || overwrites || isMovprfx(machine, targets[1]))
    return 'it takes no prefix';
  const register = own.get('Zd')?.value;
  if (fields.get(destination)!.value !== register) return `its destination is not z${register}`;
  if (SOURCES.some((name) => fields.get(name)?.value === register))
    return `it also has z${register} as a source`;
  const predicate = own.get('Pg')?.value;
  if (predicate === undefined) return undefined;
  if (page.movprfx === 'unpredicated' || !fields.has('Pg')) return 'it takes only the unpredicated MOVPRFX';
  if (fields.get('Pg')!.value !== predicate) return `its governing predicate is not p${predicate}`;
  const [size, nextSize] = [prefix, next].map((instruction, i) =>
    elementSizeOf(machine, instruction, targets[i]),
  );
  return size === nextSize ? undefined : `its elements have ${nextSize} bits, not ${size}`;
}

/** What is wrong with a MOVPRFX and the instruction after it, if anything is. */
export function movprfxFault(machine: Machine, prefix: Target, next: Target): string | undefined {
  const [first, second] = [instructionOf(machine, prefix), instructionOf(machine, next)];
  const rule = first && second && brokenRule(machine, [first, second], [prefix, next]);
  return rule && `this MOVPRFX may not come before ${second!.page.title}: ${rule}`;
}
