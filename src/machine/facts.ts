/** What an instruction's own text uses, read from its typed tree. The displays and the case generator go by it. */
import { AslError } from '../parser/diagnostic.js';
import { isaOf, type Encoding, type Instruction } from '../spec/model.js';
import type { Statement } from '../typing/tree-statements.js';
import { visit, type TypedNode } from '../typing/visit.js';
import type { Machine, Target } from './machine.js';

export interface Facts {
  /** The decode and the Operation, without what the machine puts around them. */
  readonly statements: readonly Statement[];
  /** The names of the functions and accessors that it calls itself. */
  readonly calls: ReadonlySet<string>;
  /** The names of the variables that it declares. */
  readonly variables: ReadonlySet<string>;
  readonly accessesMemory: boolean;
  readonly readsFlags: boolean;
  /** Its predicates are counters. */
  readonly counters: boolean;
  /** It depends on the vector length. */
  readonly scalable: boolean;
  /** It uses FPCR or FPSR, or calls floating-point arithmetic. */
  readonly floats: boolean;
  readonly bfloats: boolean;
}

const FLAGS = ['N', 'Z', 'C', 'V'];

/** A write of a flag changes a temporary, so only a read slices the getter's result. */
function readsFlag(node: TypedNode): boolean {
  if (node.kind === 'call') return node.callee.name === 'ConditionHolds';
  if (node.kind !== 'slice' || node.base.kind !== 'call') return false;
  return node.base.callee.name === 'PSTATE' && FLAGS.some((flag) => node.names?.includes(flag));
}

function gather(statements: readonly Statement[]): Facts {
  const calls = new Set<string>();
  const variables = new Set<string>();
  let readsFlags = false;
  visit(statements, (node) => {
    if (node.kind === 'call') calls.add(node.callee.name);
    if (node.kind === 'declare') variables.add(node.variable.name);
    readsFlags ||= readsFlag(node);
  });
  const callsAny = (family: RegExp): boolean => [...calls].some((name) => family.test(name));
  return {
    statements,
    calls,
    variables,
    readsFlags,
    accessesMemory: callsAny(/(^|_)Mem[A-Za-z0-9]*(_unpriv)?$/),
    counters: calls.has('CounterToPredicate') || calls.has('EncodePredCount'),
    scalable: callsAny(/^(Current)?S?VL$/),
    floats: callsAny(/^(FP|BF)[A-Z]/),
    bfloats: callsAny(/^BF[A-Z]/),
  };
}

/** Text that does not parse has none. Whatever runs it reports that. */
function ownStatements(machine: Machine, instruction: Instruction, fields: Iterable<string>): Statement[] {
  const own = new Set([...instruction.encoding.decode, ...instruction.page.operation]);
  try {
    const { statements, points } = machine.compile(instruction, fields).block;
    return statements.filter((_, i) => own.has(points[i].site.source));
  } catch (error) {
    if (error instanceof AslError) return [];
    throw error;
  }
}

const KNOWN = new WeakMap<Encoding, Facts>();

/** A page with no diagram takes its fields from `target`. */
export function factsOf(machine: Machine, instruction: Instruction, target?: Target): Facts {
  const { encoding } = instruction;
  let facts = KNOWN.get(encoding);
  if (facts) return facts;
  const fields =
    encoding.diagram?.fields.map(({ name }) => name) ??
    (typeof target === 'object' ? target.fields.keys() : []);
  facts = gather(ownStatements(machine.for(isaOf(encoding)), instruction, fields));
  if (encoding.diagram) KNOWN.set(encoding, facts);
  return facts;
}
