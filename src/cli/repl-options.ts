import type { Command } from 'commander';
import { dialectOption, machineOptions, stateOptions } from './options.js';

export function defineRepl(program: Command): void {
  stateOptions(machineOptions(program.command('repl')))
    .description('type ASL at a prompt, with a spec and a state loaded')
    .addOption(dialectOption())
    .action(async (flags) => (await import('./repl.js')).repl(flags));
}
