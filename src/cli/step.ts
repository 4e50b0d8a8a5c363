import { readLines } from '../host/lines.js';
import { Course } from '../step/course/course.js';
import { Debugger } from '../step/debugger.js';
import { render } from '../step/view/text.js';
import { columns, reportError, writeNow } from './output.js';
import type { StepFlags } from './step-flags.js';
import { endOfGuestLine } from './step-guest.js';
import { openSubject } from './step-subject.js';
import { converse, openTerminal, PROMPT } from './step-terminal.js';

const LONGEST_COMMAND = 1 << 20;

export async function step(words: string[], flags: StepFlags): Promise<void> {
  const { subject, expectation } = await openSubject(words, flags, true);
  const stepper = new Debugger(subject, expectation);
  stepper.session.columns = columns();
  // Where the code came on standard input, the commands come from the terminal.
  const input =
    words.includes('-') && !(subject instanceof Course && subject.guest.isWhole)
      ? openTerminal()
      : process.stdin;
  await (input.isTTY ? converse(stepper, input) : follow(stepper));
}

/** Each command is echoed, so that the output reads as a transcript. */
async function follow(stepper: Debugger): Promise<void> {
  writeNow(render(stepper.opening()));
  for await (const lines of readLines(process.stdin, LONGEST_COMMAND)) {
    for (const { text } of lines) {
      if (typeof text === 'string') {
        // The program's own output must come after the command that causes it.
        writeNow(render([[PROMPT, text]]));
        const shown = render(stepper.execute(text));
        writeNow(endOfGuestLine() + shown);
      } else reportError(text);
      if (stepper.hasQuit) return;
    }
  }
}
