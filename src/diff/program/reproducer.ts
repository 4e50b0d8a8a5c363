/** From the instruction at which a program went wrong to a case that shows it. */
import { AslError } from '../../parser/diagnostic.js';
import { changedRegisters, REGISTERS } from '../../runtime/registers.js';
import { PC, possibleBases } from '../architecture/a64.js';
import type { Bench } from '../bench.js';
import type { Failure } from '../causes/aspects.js';
import { moveWithMemory, registersUsed, varied } from '../causes/variations.js';
import { modelSource, openLink } from '../models/open.js';
import { firstPc } from '../reach.js';
import { Session } from '../session.js';
import { Sheet } from '../results/sheet.js';
import type { Mismatch } from '../types.js';

const PAGE = 4096n;

/** Without the registers that play no part. */
export function trimmed({ tracer, judge }: Bench, failure: Failure): Failure {
  const { run, seen } = failure;
  const { used } = registersUsed(tracer, run);
  const kept = new Set([PC, ...used, ...(seen.after ? changedRegisters(run.before, seen.after) : [])]);
  const idle = REGISTERS.filter(
    (each) => !kept.has(each) && each.name !== 'nzcv' && !/^(sm|za)$/.test(each.name),
  );
  const [before, after] = [run.before, seen.after].map((state) => {
    const copy = state?.clone();
    for (const register of copy ? idle : []) register.set(copy!, 0n);
    return copy;
  });
  const smaller = {
    id: failure.id,
    run: tracer.run({ opcode: run.opcode, before: before! }),
    seen: { ...seen, after },
  };
  const verdict = judge.verdict(smaller.run, smaller.seen);
  return verdict.agrees ? failure : { ...smaller, verdict };
}

/** QEMU also takes single cases, through the guest runner. So the case is moved into its memory, and shrunk there. */
export async function shrunkOnQemu(
  parent: Session,
  { id, run }: Failure,
  timeout: number,
): Promise<Mismatch | undefined> {
  const session = new Session(parent.spec, parent.specPaths, parent.options);
  try {
    session.link = await openLink(
      modelSource({ model: 'qemu', runnerPrefix: parent.options.runnerPrefix }),
      {},
      timeout,
    );
    await session.link.start!();
    const bench = session.bench();
    const { setup } = bench.options;
    const { instruction, accesses } = run.execution;
    const [base] = instruction?.encoding.diagram
      ? possibleBases(instruction.encoding.diagram, run.opcode)
      : [];
    if (!setup.window || !base) return undefined;
    const middle = setup.window.start + setup.window.size / 2n;
    const moved = bench.tracer.run(
      varied(run, (state) => {
        if (accesses.length > 0)
          moveWithMemory(state, base, (middle & -PAGE) - (accesses[0].address & -PAGE));
        PC.set(state, firstPc(setup));
      }),
    );
    const sheet = new Sheet(instruction!.encoding.name);
    await bench.offer({ sheet, id, run: moved, objection: bench.reach.objection(moved) });
    const [found] = (await bench.close(sheet, true)).mismatches;
    if (found) parent.traits = session.traits;
    return found;
  } catch (error) {
    // There may be no compiler to build the runner with.
    if (error instanceof AslError) return undefined;
    throw error;
  } finally {
    await session.link?.close();
  }
}
