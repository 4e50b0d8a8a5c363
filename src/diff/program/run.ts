/** A run whose cases are the instructions of a program. */
import { hex } from '../../cases/state-json.js';
import { readElf, type Elf } from '../../code/elf/reader.js';
import { Symbols, symbolsOfElf } from '../../code/symbols.js';
import { littleEndianValue } from '../../host/bytes.js';
import { readBytes } from '../../host/files.js';
import { featuresLacking } from '../../machine/profile/hwcaps.js';
import { AslError } from '../../parser/diagnostic.js';
import { INSTRUCTION_SIZE } from '../architecture/a64.js';
import type { Bench } from '../bench.js';
import type { Session } from '../session.js';
import { Sheet } from '../results/sheet.js';
import type { Tally } from '../results/tally.js';
import { isAnswered } from '../tracer.js';
import type { DiffOptions, ProgramOptions, ProgramReport } from '../types.js';
import { isModelsOwn, Target } from './a64-target.js';
import { launchQemu } from './launch.js';
import { LockStep, type Turn } from './lockstep.js';
import { Remote, StubFailure } from './remote.js';
import { shrunkOnQemu, trimmed } from './reproducer.js';
import { SIGNAL, Stub } from './stub.js';

export interface Followed {
  readonly tallies: Tally[];
  readonly program: ProgramReport;
}

const AUXV = { entry: 9n, hwcap: 16n, hwcap2: 26n };

function checkOptions(
  { model, modelCommand, cases, shard, runnerPrefix }: DiffOptions,
  { file, gdb, args = [], sysroot }: ProgramOptions,
): void {
  const refuse = (message: string): never => {
    throw new AslError('input', message, {
      advice: 'a program is compared on QEMU, or on the stub that --gdb names',
    });
  };
  if (modelCommand !== undefined || (model ?? 'qemu') !== 'qemu') refuse('this model cannot run a program');
  if (cases?.length || shard) refuse('--cases and --shard do not go with a program');
  if (gdb === undefined && file === undefined) refuse('there is no program');
  if (gdb !== undefined && (args.length > 0 || (model ?? runnerPrefix ?? sysroot) !== undefined))
    refuse('with --gdb the program is already running, so it takes no model, arguments or sysroot');
}

async function auxiliaryVector(stub: Stub): Promise<Map<bigint, bigint>> {
  const bytes = Uint8Array.from((await stub.object('auxv')) ?? '', (character) => character.charCodeAt(0));
  const word = (at: number): bigint => littleEndianValue(bytes.subarray(at, at + 8));
  return new Map(Array.from({ length: bytes.length >> 4 }, (_, i) => [word(16 * i), word(16 * i + 8)]));
}

function symbolsOf(elf: Elf | undefined, entry: bigint | undefined): Symbols {
  return new Symbols(elf && symbolsOfElf(elf, ({ value }) => value + (entry ?? elf.entry) - elf.entry));
}

async function runToSymbol(stub: Stub, symbols: Symbols, name: string): Promise<void> {
  const address = /^0x[0-9a-f]{1,16}$/i.test(name) ? BigInt(name) : symbols.find(name)?.address;
  if (address === undefined) throw new AslError('input', `the program has no symbol '${name}'`);
  const stop = await stub.runTo(address, INSTRUCTION_SIZE);
  if (stop?.kind !== 'stopped' || stop.signal !== SIGNAL.TRAP)
    throw new AslError(
      'input',
      stop ? `the program stopped before it came to ${name}` : '--from needs a stub that has breakpoints',
    );
}

function endingOf(end: NonNullable<Turn['end']>): string {
  if (end === 'threads') return 'it starts a thread, and threads cannot be followed';
  if (end === 'dropped') return 'it ended, and the stub closed the connection';
  const name = (signal: number): string =>
    Object.entries(SIGNAL).find(([, each]) => each === signal)?.[0] ?? '';
  if (end.kind === 'exited') return `it exited with status ${end.status}`;
  return `it was killed by ${name(end.signal) ? `SIG${name(end.signal)}` : `signal ${end.signal}`}`;
}

class Follower {
  private readonly sheets = new Map<string, Sheet>();
  instructions = 0;
  taken = 0;

  constructor(
    private readonly session: Session,
    private readonly bench: Bench,
    private readonly symbols: Symbols,
  ) {}

  /** The last turn, unless it was stopped first. */
  async follow(lockStep: LockStep): Promise<Turn | undefined> {
    const { options, signal } = this.session;
    await lockStep.resume();
    while (this.instructions < (options.count ?? Infinity) && !signal.aborted) {
      const turn = await lockStep.turn();
      if (signal.aborted) break;
      this.note(turn);
      if (turn.failure || turn.end) return turn;
      if (this.instructions % 64 === 0)
        options.onProgress?.(this.instructions, 0, this.symbols.describe(lockStep.state.pc) ?? '');
    }
    return undefined;
  }

  async tallies(): Promise<Tally[]> {
    const tallies: Tally[] = [];
    for (const sheet of this.sheets.values()) tallies.push(await this.bench.close(sheet));
    return tallies;
  }

  private note({ run, compared, failure }: Turn): void {
    const id = ++this.instructions;
    if (!compared) this.taken++;
    if (!run || (!compared && (isAnswered(run) || isModelsOwn(run.opcode, run.execution.instruction?.page))))
      return;
    const encoding = run.execution.instruction?.encoding.name ?? '(no encoding)';
    const sheet = this.sheets.get(encoding) ?? new Sheet(encoding);
    this.sheets.set(encoding, sheet);
    sheet.tally.cases++;
    if (!compared) return sheet.noteGap(run);
    sheet.noteReached(run);
    if (failure) sheet.noteFailure(trimmed(this.bench, { ...failure, id }));
    else sheet.tally.agree++;
  }
}

async function compare(
  session: Session,
  stub: Stub,
  program: ProgramOptions,
  elf: Elf | undefined,
  timeout: number,
): Promise<Followed> {
  if ((await stub.greet()).kind !== 'stopped')
    throw new AslError('input', "the stub's program has already ended");
  const auxv = await auxiliaryVector(stub);
  const hwcap = auxv.get(AUXV.hwcap);
  const bench = session.bench({
    linuxProcess: true,
    withoutFeatures: hwcap ? featuresLacking({ hwcap, hwcap2: auxv.get(AUXV.hwcap2) ?? 0n }) : [],
    // QEMU never checks it.
    checkStackAlignment: program.gdb !== undefined,
  });
  const target = new Target(stub, bench.tracer.machine.hasFeature);
  const symbols = symbolsOf(elf, auxv.get(AUXV.entry));
  if (program.from !== undefined) await runToSymbol(stub, symbols, program.from);
  const follower = new Follower(session, bench, symbols);
  const { failure, end } = (await follower.follow(new LockStep(target, bench))) ?? {};
  const tallies = await follower.tallies();
  const found = tallies.find(({ disagree }) => disagree > 0)?.mismatches;
  if (failure && program.gdb === undefined && !failure.seen.breakdown) {
    const shrunk = await shrunkOnQemu(
      session,
      trimmed(bench, { ...failure, id: follower.instructions }),
      timeout,
    );
    if (shrunk?.symptom === found![0].symptom) found![0] = { ...shrunk, unshrunk: found![0].unshrunk };
  }
  if (end === 'threads') session.stopper.abort(endingOf(end));
  if (target.unseen.size > 0)
    session.notes.push(
      `the stub does not show ${[...target.unseen].join(', ')}, so the spec's own values were used`,
    );
  const pc = failure?.run.before.pc;
  const { instructions, taken } = follower;
  const ending = end
    ? endingOf(end)
    : `it was stopped ${failure ? 'at the first difference' : 'before its end'}`;
  return {
    tallies,
    program: {
      instructions,
      taken,
      ending,
      ...(pc !== undefined && { address: hex(pc), symbol: symbols.describe(pc) }),
    },
  };
}

export async function followProgram(
  session: Session,
  program: ProgramOptions,
  timeout: number,
): Promise<Followed> {
  const { options, signal } = session;
  checkOptions(options, program);
  const elf = program.file === undefined ? undefined : readElf(readBytes(program.file), program.file);
  if (elf && elf.architecture !== 'aarch64')
    throw new AslError('input', `${program.file} is no program for AArch64`);
  const qemu = program.gdb === undefined ? launchQemu(program, options.runnerPrefix) : undefined;
  let remote: Remote | undefined;
  signal.addEventListener('abort', () => remote?.close());
  try {
    remote = await Remote.open(
      qemu?.address ?? program.gdb!,
      timeout,
      () => !signal.aborted && (qemu?.isRunning() ?? true),
    ).catch((error) => {
      throw qemu && !qemu.isRunning() ? new AslError('input', `QEMU could not start ${program.file}`) : error;
    });
    return await compare(session, new Stub(remote), program, elf, timeout);
  } catch (error) {
    throw error instanceof StubFailure ? new AslError('input', error.message) : error;
  } finally {
    remote?.acknowledge();
    await qemu?.stop();
    remote?.close();
  }
}
