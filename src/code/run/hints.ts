import { formatOpcode, type Execution } from '../../machine/execution.js';
import type { Machine, Target } from '../../machine/machine.js';
import { AslError } from '../../parser/diagnostic.js';

/** Adds advice to an opcode that is no instruction, if its bytes make one the other way round. */
export function withByteOrderHint(
  { spec }: Machine,
  target: Target | undefined,
  execution: Execution,
): Execution {
  const { instruction, cause } = execution;
  if (typeof target !== 'number' || instruction || !cause || spec.isa === 't32') return execution;
  const view = new DataView(new ArrayBuffer(4));
  view.setUint32(0, target);
  const reversed = view.getUint32(0, true);
  const [other] = spec.table.candidates(reversed);
  if (!other || other.page.title === 'UDF') return execution;
  const hint = `with its bytes reversed it is ${formatOpcode(reversed)}, ${other.page.title}; eight digits are read as a word, and spaced bytes in order of address`;
  const advice = [hint, cause.details.advice].filter(Boolean).join('; otherwise ');
  return { ...execution, cause: new AslError(cause.kind, cause.message, { ...cause.details, advice }) };
}
