/** From the command line to code that is ready to run. */
import { fitted, parseInteger } from '../cases/setting-values.js';
import { isInstructionWord } from '../code/arguments.js';
import { originFor } from '../code/choose-isa.js';
import type { Code } from '../code/code.js';
import { givenInSettings } from '../code/given.js';
import { loadCode, type CodeInput } from '../code/load.js';
import { kindOfPath, readBytes, readStandardInput } from '../host/files.js';
import type { Machine, MachineHooks } from '../machine/machine.js';
import { AslError } from '../parser/diagnostic.js';
import type { ByteRun } from '../runtime/memory.js';
import type { CodeFlags } from './options.js';
import { note } from './output.js';
import { limitsOf, openMachine, openState } from './session.js';

/** Compiled code runs for longer than a few typed instructions do. */
const FILE_INSTRUCTIONS = 1_000_000_000;
const LOOKS_LIKE_PATH = /^[^\s;:]*(\/|\.(s|S|asm|o|so|elf|out|bin|txt|lst)$)[^\s;]*$/;

const isPath = (word: string): boolean =>
  word === '-' || LOOKS_LIKE_PATH.test(word) || (word.length < 4096 && kindOfPath(word) !== undefined);

function readInputs(machine: Machine, words: readonly string[], flags: CodeFlags): CodeInput[] {
  const limit = machine.limits.file;
  // A file that happens to be called `nop` does not change what `nop` means.
  const isFile = (word: string): boolean =>
    isPath(word) && !isInstructionWord(machine.spec, word, flags.field);
  const isUnquoted = words.length > 1 && words.some((word) => word.includes(','));
  return words.map((word) => {
    if (isUnquoted || !isFile(word)) return word;
    return word === '-'
      ? { name: '<stdin>', bytes: readStandardInput(limit) }
      : { name: word, bytes: readBytes(word, limit) };
  });
}

function readLoads({ load = [] }: CodeFlags, limit: number): ByteRun[] {
  return load.map((text) => {
    const [, path, address] = /^(.+)@([^@]+)$/.exec(text) ?? [];
    if (path === undefined) throw new AslError('input', `--load takes FILE@ADDRESS, not '${text}'`);
    return { address: fitted(parseInteger(address.toLowerCase()), 64), bytes: readBytes(path, limit) };
  });
}

export async function openCode(
  words: readonly string[],
  given: CodeFlags,
  hooks?: MachineHooks,
): Promise<{ machine: Machine; code: Code }> {
  const isCompiled =
    given.call !== undefined ||
    words.some((word) => word === '-' || LOOKS_LIKE_PATH.test(word) || (!/\s/.test(word) && isPath(word)));
  const flags = isCompiled
    ? { ...given, limit: [`instructions=${FILE_INSTRUCTIONS}`, ...(given.limit ?? [])] }
    : given;
  const load = readLoads(flags, limitsOf(flags).file);
  const machine = await openMachine(flags, hooks);
  const inputs = readInputs(machine, words, flags);
  const state = openState(flags, originFor(machine, inputs));
  const code = loadCode(machine, inputs, {
    state,
    given: givenInSettings(flags.set),
    call: flags.call,
    fields: flags.field,
    load,
  });
  code.notes.forEach(note);
  return { machine: machine.for(code.start.isa), code };
}
