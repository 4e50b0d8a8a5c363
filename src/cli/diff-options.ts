import type { Command } from 'commander';
import { machineOptions, repeatable, type MachineFlags } from './options.js';

export interface DiffFlags extends MachineFlags {
  model?: string;
  modelCmd?: string;
  runnerPrefix?: string;
  cases?: string[];
  count?: string;
  seed?: string;
  jobs?: string;
  shard?: string;
  timeout?: string;
  features?: string;
  vl?: string;
  svl?: string;
  memory?: string;
  json?: boolean;
  junit?: string;
  save?: string;
  verbose?: boolean;
}

export function defineDiff(program: Command): void {
  const command = program
    .command('diff')
    .description('compare the spec with a hand-written model, or with recorded results')
    .argument('[encoding-glob...]', "fits an encoding's name, its page or its mnemonic (default: all)")
    .option('--model <name-or-file>', 'a JavaScript module, qemu, spec:PATH, or multi-vector (the default)')
    .option('--model-cmd <command>', 'a program that reads cases and writes one result a line')
    .option(
      '--runner-prefix <command>',
      "with --model qemu: what runs the guest runner (default: 'qemu-aarch64 -cpu max')",
    )
    .option(
      '--cases <file>',
      'recorded results or saved reproducers; with a model, run them on it; repeatable',
      repeatable,
    )
    .option('--count <n>', 'cases for each encoding (default: 60 to 1000, the more the fewer the encodings)')
    .option('--seed <seed>', 'the same seed gives the same cases (default: 1)')
    .option('--jobs <n>', 'threads, each with a model of its own')
    .option('--shard <i/n>', 'run one of n parts, counted from 1')
    .option('--timeout <seconds>', 'how long the model may take over a case (default: 10)')
    .option('--features <names>', 'the only optional features that the model has, such as SVE2,SME2')
    .option('--vl <bits>', "the model's vector lengths, such as 128,256")
    .option('--svl <bits>', "the model's streaming vector lengths (default: those of --vl)")
    .option('--memory <start:size>', 'the only memory that the model has, such as 0x10000:0x8000')
    .option('--json', 'print the report as JSON')
    .option('--junit <file>', 'write the report as JUnit XML')
    .option('--save <file>', 'write the reproducers, for --cases')
    .option('--verbose', 'list every line that was not reached');
  machineOptions(command).action(async (globs, flags) => (await import('./diff.js')).diff(globs, flags));
}
