/** Joins the disassembler to a machine, which runs the decode and the conditions of aliases for it. */
import { fieldsOfTarget } from '../cases/element-size.js';
import { disassemblyOf, fieldsOnly, type Disassembly } from '../disassembly/disassembly.js';
import type { Surroundings } from '../disassembly/rule.js';
import { Interruption } from '../interp/interruption.js';
import { formatOpcode } from '../machine/execution.js';
import { scopeOfFields } from '../machine/field-scope.js';
import { Machine } from '../machine/machine.js';
import { AslError } from '../parser/diagnostic.js';
import { findRegister } from '../runtime/registers.js';
import { blankState, type State } from '../runtime/state.js';
import type { Value } from '../runtime/value.js';
import type { Encoding, Instruction } from '../spec/model.js';
import type { Spec } from '../spec/spec.js';
import { preferredAlias } from './alias.js';

export type { Disassembly };

export interface DisassemblyOptions extends Surroundings {
  /** The encoding that ran, if it is known. That saves decoding again. */
  readonly instruction?: Instruction;
}

/** `stop` is the kind of interruption that ended the decode early. */
type Decode = (opcode: number) => { variables?: Map<string, Value>; stop?: string };

const TRIALS = 64;
const SCATTER = 0x9e3779b1;

/** From the register release, if that is loaded. A name such as `DBGBVR<m>_EL1` is for many, and is not used. */
function systemRegisterName(
  { registers }: Spec,
  { encoding }: Instruction,
  opcode: number,
): string | undefined {
  const kind = encoding.syntax.split(' ')[0];
  const bits = ((opcode >>> 5) & 0xffff).toString(2).padStart(16, '0');
  const access = registers
    .flatMap(({ accesses }) => accesses)
    .find((each) => each.kind === kind && each.encodings.includes(bits));
  return /^\w+ (\w+)$/.exec(access?.name ?? '')?.[1];
}

class Disassembler {
  private readonly decodes = new Map<Encoding, Decode>();
  private it = 0;
  private made: Machine | undefined;

  constructor(private readonly spec: Spec) {}

  /** Its own, so that it has every feature, no observer sees it, and it can be used while another is in mid-run. */
  private get machine(): Machine {
    return (this.made ??= new Machine(this.spec));
  }

  disassemble(opcode: number, options: DisassemblyOptions): Disassembly {
    this.it = options.it ?? 0;
    const instruction = options.instruction ?? this.identify(opcode);
    if (!instruction) return { text: `.inst ${formatOpcode(opcode, this.spec.isa)}`, derived: false };
    if (instruction.encoding.syntax === '') return fieldsOnly(instruction, opcode);
    const hasAliases = this.spec.aliases.candidates(opcode).length > 0;
    return disassemblyOf(
      {
        ...options,
        instruction,
        opcode,
        isa: this.spec.isa,
        decode: (word) => this.decodeOf(instruction)(word).variables,
        systemRegister: () => systemRegisterName(this.spec, instruction, opcode),
      },
      hasAliases ? this.aliasOf(instruction, opcode) : undefined,
    );
  }

  private blankState(): State {
    const state = blankState(this.spec.isa);
    if (this.it !== 0) findRegister('it', this.spec.isa)!.set(state, BigInt(this.it));
    return state;
  }

  private aliasOf(instruction: Instruction, opcode: number): Instruction | undefined {
    this.machine.processor.state = this.blankState();
    return preferredAlias(this.machine, instruction, opcode);
  }

  /** The first whose decode does not send the opcode on. */
  private identify(opcode: number): Instruction | undefined {
    for (const instruction of this.spec.table.candidates(opcode)) {
      const { stop } = this.decodeOf(instruction)(opcode);
      if (stop === 'undefined' && this.isEverDefined(instruction) && !this.isChosen(opcode)) return undefined;
      if (stop !== 'see') return instruction;
    }
    return undefined;
  }

  /** If no fields help, the cause is the machine's state, as for ERET at EL0, and the opcode still has its name. */
  private isEverDefined(instruction: Instruction): boolean {
    const { mask, bits } = instruction.encoding.diagram!.fixed;
    for (let trial = 0; trial < TRIALS; trial++) {
      const opcode = ((Math.imul(trial, SCATTER) & ~mask) | bits) >>> 0;
      if (this.decodeOf(instruction)(opcode).variables) return true;
    }
    return false;
  }

  /** UNDEFINED is only one of the things that an unpredictable opcode may be. */
  private isChosen(opcode: number): boolean {
    return this.machine.execute(this.blankState(), opcode).choices.length > 0;
  }

  private decodeOf(instruction: Instruction): Decode {
    let decode = this.decodes.get(instruction.encoding);
    if (!decode) this.decodes.set(instruction.encoding, (decode = this.compile(instruction)));
    return decode;
  }

  private compile(instruction: Instruction): Decode {
    const { parser, interpreter, processor } = this.machine;
    const { decode, diagram } = instruction.encoding;
    const scope = scopeOfFields(diagram!.fields.map(({ name }) => name));
    const script = interpreter.script(
      decode.map((source) => ({ source, statements: parser.statements(source) })),
      scope,
    );
    return (opcode) => {
      const frame: Value[] = [...fieldsOfTarget(instruction, opcode).values()];
      processor.state = this.blankState();
      processor.opcode = opcode;
      try {
        interpreter.run(script, frame);
      } catch (error) {
        if (error instanceof Interruption || error instanceof AslError) return { stop: error.kind };
        throw error;
      }
      const variables = new Map<string, Value>();
      for (let each = scope.innermost; each; each = each.outer) variables.set(each.name, frame[each.slot]);
      return { variables };
    };
  }
}

const disassemblers = new WeakMap<Spec, Disassembler>();

/** For an opcode that is about to run from `state`, whose PC is its address. */
export function disassembleAt(
  spec: Spec,
  opcode: number,
  state: State,
  instruction?: Instruction,
): Disassembly {
  const it = state.isa === 't32' ? Number(findRegister('it', 't32')!.get(state)) : 0;
  return disassemble(spec.for(state.isa), opcode, { address: state.pc, it, instruction });
}

/** In the instruction set of `spec`. It never fails for an opcode: what is no instruction is `.inst 0x…`. */
export function disassemble(spec: Spec, opcode: number, options: DisassemblyOptions = {}): Disassembly {
  let disassembler = disassemblers.get(spec);
  if (!disassembler) disassemblers.set(spec, (disassembler = new Disassembler(spec)));
  try {
    return disassembler.disassemble(opcode, options);
  } catch (error) {
    // Its page is damaged, or cannot be parsed. Running it says so.
    if (!(error instanceof AslError)) throw error;
    return options.instruction
      ? fieldsOnly(options.instruction, opcode)
      : { text: `.inst ${formatOpcode(opcode, spec.isa)}`, derived: false };
  }
}
