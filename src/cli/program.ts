/** The commands and their options. Each command's code is loaded only when it runs. */
import { Command } from 'commander';
import { readFileSync } from 'node:fs';
import { packagePath } from '../host/package-files.js';
import { defineCheck } from './check-options.js';
import { defineCases, defineDiff } from './diff-options.js';
import { defineEmulate } from './emulate-options.js';
import { codeOptions, dialectOption, machineOptions, specOptions, stateOptions } from './options.js';
import { EXIT } from './output.js';
import { defineRepl } from './repl-options.js';
import { defineStep } from './step-options.js';

export function createProgram(): Command {
  const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  const program = new Command('asl')
    .description("Run Arm's A64 pseudocode verbatim, diff it against models, and step through it.")
    .version(version)
    .enablePositionalOptions()
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? EXIT.answer : EXIT.unusable));

  codeOptions(program.command('run'))
    .description('execute an instruction, a routine or a function, and show what changed')
    .argument(
      '<code...>',
      "opcodes, bytes, an encoding's name, assembly or a listing; a file of those, an ELF file, or -",
    )
    .option('--json', 'print the result in the case format')
    .action(async (instructions, flags) => (await import('./run.js')).run(instructions, flags));

  defineStep(program);
  defineDiff(program);
  defineCases(program);
  defineEmulate(program);

  machineOptions(program.command('batch'))
    .description('read cases on standard input, and write one result a line')
    .action(async (flags) => (await import('./batch.js')).batch(flags));

  specOptions(program.command('list'))
    .description('list the encodings')
    .argument('[glob]', "fits an encoding's name, its page or its mnemonic", '*')
    .option('--json', 'print JSON')
    .action(async (glob, flags) => (await import('./list.js')).list(glob, flags));

  stateOptions(machineOptions(program.command('show')))
    .description("show an encoding's fields and pseudocode, or a library definition and its layer")
    .argument('<name-or-opcode>')
    .option(
      '--specialised',
      "print what is left of the opcode's text once all that is known has been evaluated",
    )
    .option('--json', 'print JSON')
    .action(async (name, flags) => (await import('./show.js')).show(name, flags));

  defineCheck(program);

  stateOptions(machineOptions(program.command('exec')))
    .description("run an ASL program's main")
    .argument('<file>')
    .addOption(dialectOption())
    .option('--strict', 'do not run a program that breaks a type rule')
    .action(async (file, flags) => (await import('./exec.js')).exec(file, flags));

  stateOptions(machineOptions(program.command('eval')))
    .description('evaluate an ASL expression')
    .argument('<expression...>')
    .addOption(dialectOption())
    .option('--json', 'print JSON')
    .allowUnknownOption()
    .action(async (words, flags) => (await import('./eval.js')).evalCommand(words, flags));

  defineRepl(program);

  program
    .command('playground')
    .description('open a page on which to search, run and step through instructions')
    .option('--out <dir>', 'write the page as static files, and serve nothing')
    .option('--port <number>', 'the port on 127.0.0.1, or 0 for any that is free')
    .option('--no-open', 'print the address, and start no browser')
    .action(async (flags) => (await import('./playground.js')).playground(flags));

  program
    .command('cache')
    .description('show where the cache is and what it holds, or clear it')
    .argument('[action]', "'show' or 'clear'", 'show')
    .option('--clear', "the same as 'clear'")
    .option('--json', 'print JSON')
    .action(async (action, flags) => (await import('./cache.js')).cache(action, flags));

  return program;
}
