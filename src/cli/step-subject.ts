/** What `step` and `trace` share: from the command line to a subject, and the colours. */
import { readAslFile } from '../host/asl-file.js';
import { applySettings } from '../cases/settings.js';
import { AslError } from '../parser/diagnostic.js';
import { readCase } from '../step/case-file.js';
import { Course } from '../step/course/course.js';
import { Subject } from '../step/engine/subject.js';
import { openLoaded } from '../step/open.js';
import { readExpectation, type Expectation } from '../step/view/expectation.js';
import type { Palette } from '../step/view/text.js';
import { openCode } from './code.js';
import { colors, note } from './output.js';
import { limitsOf, openMachine, openState } from './session.js';
import { isWholeProgram, openGuest } from './step-guest.js';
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

interface Opened {
  readonly subject: Subject | Course;
  readonly expectation?: Expectation;
}

async function openCase(path: string, words: string[], flags: StepFlags): Promise<Opened> {
  if (words.length > 0 || flags.state !== undefined || flags.field || flags.call !== undefined || flags.load)
    refuse('--case gives the instruction and the state', 'leave the others out; --set can change its state');
  const { spec, options, origin } = await openMachine(flags);
  const { opcode, state, json } = readCase(path, flags.id, limitsOf(flags).file, origin);
  const expectation = readExpectation(json, state);
  const start = applySettings(state, flags.set ?? [], note);
  return { subject: new Subject(spec, options, { target: opcode }, start), expectation };
}

async function openProgram(path: string, flags: StepFlags): Promise<Opened> {
  const { spec, options, origin } = await openMachine(flags, {}, {}, 'unknown');
  const start = openState(flags, origin);
  return {
    subject: new Subject(
      spec,
      options,
      { program: readAslFile(path, limitsOf(flags).file, flags.dialect) },
      start,
    ),
  };
}

/** `takesGuests` is for `step`, which also takes what `emulate` does. */
export async function openSubject(words: string[], flags: StepFlags, takesGuests = false): Promise<Opened> {
  if (flags.case !== undefined) return openCase(flags.case, words, flags);
  if (flags.id !== undefined) refuse('--id goes with --case FILE');
  if (words.length === 0)
    refuse('there is nothing to run', 'give an instruction, an .asl program or --case FILE');
  if (words.length === 1 && /\.asl[01]?$/i.test(words[0])) return openProgram(words[0], flags);
  if (/\.jsonl?$/i.test(words[0]))
    refuse(`${words[0]} is not an instruction`, 'give a file of cases with --case');
  if (takesGuests && isWholeProgram(words, flags))
    return { subject: new Course(await openGuest(words, flags)) };
  const { machine, code } = await openCode(words, flags);
  return { subject: openLoaded(machine, code) };
}
