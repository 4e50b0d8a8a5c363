/** What `step` and `trace` share: from the command line to a subject, and the colours. */
import { readAslFile } from '../host/asl-file.js';
import { applySettings } from '../cases/settings.js';
import { resolveTargets } from '../code/arguments.js';
import { Machine } from '../machine/machine.js';
import { AslError } from '../parser/diagnostic.js';
import { readCase } from '../step/case-file.js';
import { Subject } from '../step/engine/subject.js';
import { readExpectation, type Expectation } from '../step/view/expectation.js';
import type { Palette } from '../step/view/text.js';
import { colors, note } from './output.js';
import { limitsOf, machineOptionsOf, openSpec, openState } from './session.js';
import type { StepFlags } from './step-flags.js';

export const PALETTE: Palette = {
  heading: colors.bold,
  faint: colors.dim,
  changed: (text) => colors.bold(colors.green(text)),
  warning: (text) => colors.bold(colors.yellow(text)),
  error: (text) => colors.bold(colors.red(text)),
  current: (text) => colors.bold(colors.inverse(text)),
  keyword: colors.magenta,
  type: colors.cyan,
  call: colors.blue,
  literal: colors.yellow,
  comment: colors.dim,
};

function refuse(message: string, advice?: string): never {
  throw new AslError('input', message, { advice });
}

export async function openSubject(
  words: string[],
  flags: StepFlags,
): Promise<{ subject: Subject; expectation?: Expectation }> {
  const options = machineOptionsOf(flags);
  const limit = limitsOf(flags).file;
  const spec = await openSpec(flags);
  const { origin } = new Machine(spec, options);
  if (flags.case !== undefined) {
    if (words.length > 0 || flags.state !== undefined || flags.field)
      refuse(
        '--case gives the instruction and the state',
        'leave the others out; --set can change its state',
      );
    const { opcode, state, json } = readCase(flags.case, flags.id, limit, origin);
    const expectation = readExpectation(json, state);
    const start = applySettings(state, flags.set ?? [], note);
    return { subject: new Subject(spec, options, { target: opcode }, start), expectation };
  }
  if (flags.id !== undefined) refuse('--id goes with --case FILE');
  if (words.length === 0)
    refuse('there is nothing to run', 'give an instruction, an .asl program or --case FILE');
  const start = openState(flags, origin);
  if (words.length === 1 && /\.asl[01]?$/i.test(words[0]))
    return {
      subject: new Subject(spec, options, { program: readAslFile(words[0], limit, flags.dialect) }, start),
    };
  if (/\.jsonl?$/i.test(words[0]))
    refuse(`${words[0]} is not an instruction`, 'give a file of cases with --case');
  const [target, ...others] = resolveTargets(spec, words, flags.field);
  if (others.length > 0) refuse('give one instruction', "'asl run' takes several");
  return { subject: new Subject(spec, options, { target }, start) };
}
