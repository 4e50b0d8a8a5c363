import { readLines } from '../host/lines.js';
import { Debugger } from '../step/debugger.js';
import { render } from '../step/view/text.js';
import { columns, reportError, write } from './output.js';
import type { StepFlags } from './step-flags.js';
import { openSubject } from './step-subject.js';
import { converse, PROMPT } from './step-terminal.js';

const LONGEST_COMMAND = 1 << 20;

export async function step(words: string[], flags: StepFlags): Promise<void> {
  const { subject, expectation } = await openSubject(words, flags);
  const stepper = new Debugger(subject, expectation);
  stepper.session.columns = columns();
  await (process.stdin.isTTY ? converse(stepper) : follow(stepper));
}

/** Each command is echoed, so that the output reads as a transcript. */
async function follow(stepper: Debugger): Promise<void> {
  await write(render(stepper.opening()));
  for await (const lines of readLines(process.stdin, LONGEST_COMMAND)) {
    for (const { text } of lines) {
      if (typeof text === 'string') await write(render([[PROMPT, text], ...stepper.execute(text)]));
      else reportError(text);
      if (stepper.hasQuit) return;
    }
  }
}
