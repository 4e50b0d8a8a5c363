import { Option, type Command } from 'commander';
import { machineOptions, repeatable, stateOptions } from './options.js';

/** What a program is given. */
export function guestOptions(command: Command): Command {
  return command
    .option(
      '-L, --sysroot <dir>',
      'look for absolute paths here first, such as the dynamic loader; read-only',
    )
    .option('--dir <dir>', 'let the program read and change this folder; repeatable', repeatable)
    .option(
      '-E, --env <name[=value]>',
      'set a variable of the environment, or pass one on; repeatable',
      repeatable,
    )
    .addOption(
      new Option(
        '--el <n>',
        "with --machine system: the processor's highest level, at which it starts (default: 1)",
      ).choices(['1', '2', '3']),
    )
    .option('--dtb <file>', 'with --machine system: a device tree, for the start of RAM');
}

export function defineEmulate(program: Command): void {
  guestOptions(stateOptions(machineOptions(program.command('emulate'))))
    .description("run a Linux or a bare-metal program, with every instruction from Arm's text")
    .argument('<program>', 'an ELF file, or with --machine system a raw image; options come before it')
    .argument('[arguments...]', "the program's own")
    .option('--stats', 'count the instructions by encoding, and list the features that the run needed')
    .option('--json', 'print --stats as JSON')
    .passThroughOptions()
    // The lower statuses are the program's.
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 125))
    .action(async (path, args, flags) => (await import('./emulate.js')).emulate(path, args, flags));
}
