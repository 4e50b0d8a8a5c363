import { otherSetsAdvice } from '../../machine/aarch32.js';
import { formatOpcode, type Execution } from '../../machine/execution.js';
import type { Machine, Target } from '../../machine/machine.js';
import { AslError } from '../../parser/diagnostic.js';
import { blankState } from '../../runtime/state.js';

function withAdvice(execution: Execution, hint: string): Execution {
  const { kind, message, details } = execution.cause!;
  const advice = [hint, details.advice].filter(Boolean).join('; otherwise ');
  return { ...execution, cause: new AslError(kind, message, { ...details, advice }) };
}

/** Adds advice to an opcode that A64 refuses, if a page of AArch32 is loaded that has it. */
export function withIsaHint({ spec }: Machine, target: Target, execution: Execution): Execution {
  const isRefused = spec.isa === 'a64' && (execution.outcome === 'undefined' || execution.outcome === 'trap');
  const hint = isRefused && typeof target === 'number' && otherSetsAdvice(spec, target);
  return hint ? withAdvice(execution, hint) : execution;
}

/** Where a feature is off, an UNDEFINED decode is more likely to be about that. */
function isUnallocated({ options }: Machine, { outcome, instruction, cause }: Execution): boolean {
  if (!instruction) return cause !== undefined && outcome !== 'fault';
  const source = (cause?.details.calls?.at(-1)?.site ?? cause?.details.site)?.source;
  const hasEveryFeature = !options.arch && !options.cpu && !options.withoutFeatures?.length;
  const isInDecode = hasEveryFeature && instruction.encoding.decode.some((each) => each === source);
  return outcome === 'undefined' && (instruction.page.title === 'UDF' || isInDecode);
}

/** Adds advice to an opcode that is no instruction, if its bytes make one the other way round. */
export function withByteOrderHint(
  machine: Machine,
  target: Target | undefined,
  execution: Execution,
): Execution {
  if (typeof target !== 'number' || machine.spec.isa !== 'a64' || !isUnallocated(machine, execution))
    return execution;
  const view = new DataView(new ArrayBuffer(4));
  view.setUint32(0, target);
  const reversed = view.getUint32(0, true);
  const { instruction: other, outcome } = machine.execute(blankState(machine.origin), reversed);
  if (!other || outcome === 'undefined') return execution;
  const hint = `with its bytes reversed it is ${formatOpcode(reversed)}, ${other.page.title}; eight digits are read as a word, and spaced bytes in order of address`;
  return withAdvice(execution, hint);
}
