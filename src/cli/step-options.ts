import type { Command } from 'commander';
import { dialectOption, instructionOptions } from './options.js';

function subjectOptions(command: Command): Command {
  return instructionOptions(command)
    .argument(
      '[instruction...]',
      "an opcode, its bytes, an encoding's name, assembly text or an .asl program",
    )
    .option('--case <file>', 'take the instruction and state from the first case of a JSON Lines file')
    .option('--id <id>', 'with --case, take the case that has this id')
    .addOption(dialectOption());
}

export function defineStep(program: Command): void {
  subjectOptions(program.command('step'))
    .description("step through an instruction's decode and Operation, forwards and backwards")
    .action(async (words, flags) => (await import('./step.js')).step(words, flags));

  subjectOptions(program.command('trace'))
    .description('print every executed statement with its effects, or write them as a page')
    .option(
      '--depth <n>',
      "how many calls deep to go, or 'all' (default: the page's or the program's own text)",
    )
    .option('--json', 'print JSON Lines')
    .option('--html <file>', 'write one self-contained page')
    .action(async (words, flags) => (await import('./trace.js')).trace(words, flags));
}
