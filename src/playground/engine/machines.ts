/** The machines for a question: that of the loaded text, and then that of the edited text if there is an edit. */
import { Machine, type MachineOptions } from '../../machine/machine.js';
import type { Source } from '../../parser/source.js';
import type { Spec } from '../../spec/spec.js';
import type { Question } from '../messages.js';

/** An edit may loop for ever, and the page runs it again at each pause in the typing. */
export const OPTIONS: MachineOptions = { limits: { steps: 3_000_000, recursion: 500 } };

const machines = new WeakMap<Spec, Machine>();
let lastEdit: { spec: Spec; edits: string; edited: Spec } | undefined;

export function keyOf({ file, firstLine = 1 }: Source): string {
  return `${file}:${firstLine}`;
}

function machineOf(spec: Spec): Machine {
  if (!machines.has(spec)) machines.set(spec, new Machine(spec, OPTIONS, { print: () => {} }).for(spec.isa));
  return machines.get(spec)!;
}

export function machinesFor(loaded: Spec, { isa, edits }: Question): Machine[] {
  const spec = loaded.for(isa);
  if (Object.keys(edits).length === 0) return [machineOf(spec)];
  if (lastEdit?.spec !== spec || lastEdit.edits !== JSON.stringify(edits)) {
    const edit = (source: Source): Source =>
      Object.hasOwn(edits, keyOf(source))
        ? { ...source, text: edits[keyOf(source)], origins: undefined }
        : source;
    lastEdit = { spec, edits: JSON.stringify(edits), edited: spec.withSources(edit) };
  }
  return [spec, lastEdit.edited].map(machineOf);
}
