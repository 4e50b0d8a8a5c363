/** The options that several commands share. What they mean is in session.ts, which loads only when a command runs. */
import { Option, type Command } from 'commander';
import { MACHINE_NAMES, type MachineName } from '../machine/platforms.js';
import { ISAS, type Isa } from '../runtime/isa.js';

export interface SpecFlags {
  spec?: string[];
  isa?: Isa;
  limit?: string[];
  errata?: string[];
  shippedErrata?: boolean;
}

export interface MachineFlags extends SpecFlags {
  machine?: MachineName;
  arch?: string;
  cpu?: string;
  include?: string[];
  /** Commander keeps `--no-feature` under this name, and has true there if it is not given. */
  feature?: string[] | boolean;
  choose?: string[];
  spCheck?: boolean;
  jit?: boolean;
  forceJit?: boolean;
}

export interface StateFlags {
  set?: string[];
  state?: string;
}

export interface InstructionFlags extends MachineFlags, StateFlags {
  field?: string[];
  json?: boolean;
}

export interface CodeFlags extends InstructionFlags {
  call?: string;
  load?: string[];
}

export function repeatable(value: string, previous: string[] | boolean | undefined): string[] {
  return [...(Array.isArray(previous) ? previous : []), value];
}

export function specOptions(command: Command): Command {
  // Under its own key, or Commander would let it and --errata cancel each other.
  const noErrata = new Option('--no-errata', 'do not apply the errata that ship with asl');
  noErrata.attributeName = () => 'shippedErrata';
  return command
    .option(
      '--spec <path>',
      "a page, a folder or Arm's .tar.gz; repeatable (default: $ASL_SPEC, else the built-in pages)",
      repeatable,
    )
    .addOption(
      new Option('--isa <name>', 'the instruction set, where the input does not say (default: a64)').choices(
        ISAS,
      ),
    )
    .option('--errata <file>', 'errata of your own for a damaged page; repeatable', repeatable)
    .addOption(noErrata)
    .option('--limit <name=n>', 'change a limit, such as steps=1000000; repeatable', repeatable);
}

export function machineOptions(command: Command): Command {
  return specOptions(command)
    .addOption(
      new Option(
        '--machine <name>',
        "what surrounds the instruction: flat memory, a Linux process, or Arm's whole system",
      ).choices(MACHINE_NAMES),
    )
    .option('--include <file>', 'ASL whose definitions replace any others; repeatable', repeatable)
    .option('--arch <name>', 'the architecture, as compilers spell it, such as armv8.2-a+sve')
    .option('--cpu <name>', 'a core, such as cortex-a76 or neoverse-v2 (default: max, with every feature)')
    .option('--no-feature <name>', 'switch a feature off, such as SME2; repeatable', repeatable)
    .option(
      '--choose <name=answer>',
      'answer an unpredictable choice, such as CHECKSPNONEACTIVE=false; repeatable',
      repeatable,
    )
    .option('--no-sp-check', 'do not check the alignment of SP')
    .option('--no-jit', 'compile nothing, and run all text on the tree-walker')
    .option('--force-jit', 'compile all code before it first runs, to test the compiler');
}

export function stateOptions(command: Command): Command {
  return command
    .option(
      '--set <key=value>',
      'set state, such as x0=0x1000, z0.h=1,2,3, pn8.b=5 or mem[0x1000]=01ff; repeatable',
      repeatable,
    )
    .option('--state <file>', 'start from the state in a JSON or JSON Lines file');
}

export function instructionOptions(command: Command): Command {
  return stateOptions(machineOptions(command)).option(
    '--field <name=value>',
    'a field of an encoding given by name; repeatable',
    repeatable,
  );
}

export function codeOptions(command: Command): Command {
  return instructionOptions(command)
    .option('--call <symbol>', 'call this function of the code, with a stack')
    .option('--load <file@address>', 'put the bytes of a file in memory; repeatable', repeatable);
}

export function dialectOption(): Option {
  return new Option('--dialect <name>', 'the dialect, where it should not be detected').choices([
    'asl0',
    'asl1',
  ]);
}
