import type { Command } from 'commander';
import { machineOptions, repeatable } from './options.js';

function caseOptions(command: Command): Command {
  return command
    .option('--group <names>', "only these of Arm's groups, such as general,advsimd; repeatable", repeatable)
    .option('--exclude <glob>', 'leave these encodings out; repeatable', repeatable)
    .option('--count <n>', 'cases for each encoding (default: 60 to 1000, the more the fewer the encodings)')
    .option('--seed <seed>', 'the same seed gives the same cases (default: 1)')
    .option('--shard <i/n>', 'run one of n parts, counted from 1')
    .option('--features <names>', 'the only optional features that the model has, such as SVE2,SME2')
    .option('--vl <bits>', "the model's vector lengths, such as 128,256")
    .option('--svl <bits>', "the model's streaming vector lengths (default: those of --vl)")
    .option('--memory <start:size>', 'the only memory that the model has, such as 0x10000:0x8000')
    .option(
      '--ignore <what>',
      'what the model leaves out: a register, a field such as fpsr.IDC, alignment or undefined; repeatable',
      repeatable,
    )
    .option('--extra-state <names>', 'state that cases set only when asked: fpmr');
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
    .option(
      '--program <file>',
      'run an AArch64 program on QEMU and the spec in lock-step; the arguments are its own',
    )
    .option('--gdb <address>', 'likewise, on the gdb stub at HOST:PORT or at a socket, in place of QEMU')
    .option('--sysroot <folder>', "with --program: where the program's loader and libraries are")
    .option('--from <symbol>', 'with --program: let the model run alone up to this symbol or address')
    .option('--jobs <n>', 'threads, each with a model of its own')
    .option('--timeout <seconds>', 'how long the model may take over a case (default: 10)');
  caseOptions(command)
    .option('--baseline <file>', 'known failures, which do not fail the run')
    .option('--write-baseline <file>', "record this run's failures as known")
    .option('--merge', 'take the arguments as reports that --json printed, and make one of them')
    .option('--json', 'print the report as JSON')
    .option('--junit <file>', 'write the report as JUnit XML')
    .option('--html <file>', 'write the report as a page, with a trace of each reproducer')
    .option('--save <file>', 'write the reproducers, for --cases')
    .option('--verbose', 'list every encoding, known cause and line that was not reached');
  machineOptions(command).action(async (globs, flags) => (await import('./diff.js')).diff(globs, flags));
}

export function defineCases(program: Command): void {
  const command = program
    .command('cases')
    .description("write generated cases with the spec's results, as test vectors")
    .argument('[encoding-glob...]', "fits an encoding's name, its page or its mnemonic (default: all)");
  machineOptions(caseOptions(command)).action(async (globs, flags) =>
    (await import('./cases.js')).cases(globs, flags),
  );
}
