/** What AArch32 adds to an instruction that does not run: a failed condition may excuse it, and its page may say what is allowed. */
import { blankFrame } from '../interp/frame.js';
import { Interpreter, type ParsedBlock, type Script } from '../interp/interpreter.js';
import { Interruption } from '../interp/interruption.js';
import type { Statement } from '../parser/ast.js';
import { AslError } from '../parser/diagnostic.js';
import type { Parser } from '../parser/parser.js';
import type { Source } from '../parser/source.js';
import { beginsWideT32, ISAS, type Isa } from '../runtime/isa.js';
import type { Processor } from '../runtime/processor.js';
import {
  isAArch32,
  isaOf,
  type Constraint,
  type Encoding,
  type Instruction,
  type Page,
} from '../spec/model.js';
import type { Spec } from '../spec/spec.js';
import { formatOpcode, type Execution } from './execution.js';
import { FieldReader } from './field-reader.js';
import { scopeOfFields } from './field-scope.js';
import { hook } from './platforms.js';

export function lengthOfNamed({ encoding: { isa, label, diagram } }: Instruction): number {
  if (isa !== 't32') return 4;
  if (diagram) return diagram.fixed.bits >>> 16 === 0 ? 2 : 4;
  throw new AslError('unsupported', `the length of the encoding ${label} is not known, as it has no diagram`);
}

export function checkSet({ encoding }: Instruction, isa: Isa): void {
  if (isaOf(encoding) === isa) return;
  throw new AslError('input', `${encoding.name} is an encoding of ${isaOf(encoding).toUpperCase()}`, {
    advice: `give --isa ${isaOf(encoding)}`,
  });
}

/** Refuses a number that is not exactly one T32 instruction. */
export function checkLength(isa: Isa, opcode: number): void {
  const isWide = opcode > 0xffff;
  if (isa !== 't32' || beginsWideT32(isWide ? opcode >>> 16 : opcode) === isWide) return;
  const problem = isWide ? 'begins with a 16-bit instruction' : 'is the first half of a 32-bit instruction';
  throw new AslError('input', `${formatOpcode(opcode, isa)} ${problem}`, {
    advice: 'a 32-bit T32 opcode has its first halfword on top, as in 0xf1000001',
  });
}

export function otherSetsAdvice(spec: Spec, opcode: number): string | undefined {
  if (spec.isa !== 'a64' && !spec.pages.some(isAArch32)) return "add Arm's AArch32 release with --spec";
  for (const isa of ISAS.filter((each) => each !== spec.isa)) {
    const [found] = spec.for(isa).table.candidates(opcode);
    if (found) return `in ${isa.toUpperCase()} it is ${found.page.title}: give --isa ${isa}`;
  }
  return undefined;
}

function isConditional({ operation }: Page): boolean {
  return operation.some(({ text }) => /^\s*if ConditionPassed\(\)/m.test(text));
}

function withoutUnpredictable(statements: Statement[]): Statement[] {
  return JSON.parse(JSON.stringify(statements), (_, node) =>
    node?.kind === 'signal' && node.signal === 'unpredictable' ? { ...node, kind: 'pass' } : node,
  );
}

const CONDITION_FAILS = hook('if !ConditionPassed() then EndOfInstruction(); end;');

export class AArch32Verdicts {
  /** Its questions are no part of the instruction, so no observer hears them. */
  private readonly interpreter: Interpreter;
  private condition: Script | undefined;
  private readonly tests = new Map<Encoding, Map<Constraint, Script>>();

  constructor(
    private readonly parser: Parser,
    interpreter: Interpreter,
    private readonly processor: Processor,
    private readonly answer: (choice: string) => string,
  ) {
    const { options } = interpreter;
    this.interpreter = options.observer ? new Interpreter({ ...options, observer: undefined }) : interpreter;
  }

  /**
   * The decode runs first, so that a SEE is followed whatever the flags are. A page that calls it only once the condition
   * has passed does nothing otherwise, though a processor may object all the same.
   */
  excuses({ kind }: Interruption, { instruction }: Execution): boolean {
    if ((kind !== 'undefined' && kind !== 'unpredictable') || !instruction) return false;
    if (!isConditional(instruction.page)) return kind === 'undefined' && this.excusesUndefined();
    return this.conditionFails() && this.answer('DECODECONDFAIL') === 'NOP';
  }

  /** For an opcode that has no page, or whose page tests no condition. */
  excusesUndefined(): boolean {
    return this.conditionFails() && this.answer('UNDEFCONDFAIL') === 'NOP';
  }

  /** Gives the execution its outcome, and the behaviours of each case on the page that may apply. */
  explain(execution: Execution): void {
    const { encoding } = execution.instruction!;
    const allowed = (encoding.constraints ?? []).flatMap((constraint) => {
      const applies = this.applies(encoding, constraint);
      if (applies === undefined) return constraint.allowed.map((text) => `If ${constraint.when}: ${text}`);
      return applies ? constraint.allowed : [];
    });
    execution.outcome = 'unpredictable';
    execution.allowed = [...new Set(allowed)];
  }

  private conditionFails(): boolean {
    this.condition ??= this.interpreter.script([this.parsed(CONDITION_FAILS)]);
    const stop = this.stopOf(this.condition, blankFrame(this.condition.frameSize));
    if (stop && stop.kind !== 'end') throw stop;
    return stop !== undefined;
  }

  /** Undefined where its condition is not ASL that can be evaluated after the decode. */
  private applies(encoding: Encoding, constraint: Constraint): boolean | undefined {
    if (!encoding.diagram) return undefined;
    try {
      const script = this.testOf(encoding, constraint);
      const frame = blankFrame(script.frameSize);
      encoding.diagram.fields.forEach(
        (field, i) => (frame[i] = new FieldReader(field).read(this.processor.opcode)),
      );
      const stop = this.stopOf(script, frame);
      return stop ? stop.kind === 'unpredictable' || undefined : false;
    } catch (error) {
      if (error instanceof AslError) return undefined;
      throw error;
    }
  }

  /** The whole decode, and then the one case. */
  private testOf(encoding: Encoding, constraint: Constraint): Script {
    if (!this.tests.has(encoding)) this.tests.set(encoding, new Map());
    const tests = this.tests.get(encoding)!;
    if (!tests.has(constraint)) {
      const decode = encoding.decode.map((source) => ({
        source,
        statements: withoutUnpredictable(this.parser.statements(source)),
      }));
      const text = `if ${constraint.when} then UNPREDICTABLE;`;
      const test = this.parsed({ file: encoding.name, text, dialect: 'asl0' });
      const scope = scopeOfFields(encoding.diagram!.fields.map(({ name }) => name));
      tests.set(constraint, this.interpreter.script([...decode, test], scope));
    }
    return tests.get(constraint)!;
  }

  private parsed(source: Source): ParsedBlock {
    return { source, statements: this.parser.statements(source) };
  }

  private stopOf(script: Script, frame: ReturnType<typeof blankFrame>): Interruption | undefined {
    const { watcher } = this.processor;
    this.processor.watcher = undefined;
    try {
      this.interpreter.run(script, frame);
      return undefined;
    } catch (error) {
      if (error instanceof Interruption) return error;
      throw error;
    } finally {
      this.processor.watcher = watcher;
    }
  }
}
