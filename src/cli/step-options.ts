import type { Command } from 'commander';
import { guestOptions } from './emulate-options.js';
import { codeOptions, dialectOption } from './options.js';

function subjectOptions(command: Command): Command {
  return codeOptions(command)
    .argument(
      '[code...]',
      "whatever 'asl run' takes, or an .asl program; for step, also a program and its arguments",
    )
    .option('--case <file>', 'take the instruction and state from the first case of a JSON Lines file')
    .option('--id <id>', 'with --case, take the case that has this id')
    .addOption(dialectOption());
}

export function defineStep(program: Command): void {
  guestOptions(subjectOptions(program.command('step')))
    .description('step through instructions and their pseudocode, forwards and backwards')
    .option('--stdin <file>', "the program's standard input")
    .action(async (words, flags) => (await import('./step.js')).step(words, flags));

  subjectOptions(program.command('trace'))
    .description('print every executed statement with its effects, or write them as a page')
    .option(
      '--depth <n>',
      "how many calls deep to go, or 'all' (default: the page's or the program's own text)",
    )
    .option('--json', 'print JSON Lines')
    .option('--html <file>', 'write one self-contained page')
    .option('--instruction <n>', 'with --html: which instruction of the run to show, from 0')
    .action(async (words, flags) => (await import('./trace.js')).trace(words, flags));
}
