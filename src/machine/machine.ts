import { readAslFile } from '../host/asl-file.js';
import { createParser } from '../host/node-parser.js';
import { blankFrame } from '../interp/frame.js';
import {
  Interpreter,
  type InterpreterOptions,
  type ParsedBlock,
  type Script,
} from '../interp/interpreter.js';
import { Interruption, located } from '../interp/interruption.js';
import { createEngine, functionCompiler, type Core, type Engine, type Reading } from '../jit/public.js';
import { AslError } from '../parser/diagnostic.js';
import type { Parser } from '../parser/parser.js';
import type { Source } from '../parser/source.js';
import type { Bits } from '../runtime/bits.js';
import { aarch32Primitives } from '../runtime/aarch32.js';
import { Failure } from '../runtime/failure.js';
import { ZERO_FILLER, type Filler } from '../runtime/filler.js';
import { addressWidth, instructionAlignment, instructionLength, type Isa } from '../runtime/isa.js';
import { primitives } from '../runtime/primitive.js';
import { Processor, processorPrimitives } from '../runtime/processor.js';
import { SLOT, type Origin, type State } from '../runtime/state.js';
import type { Value } from '../runtime/value.js';
import { lowWord } from '../runtime/words.js';
import { fits } from '../spec/diagram.js';
import type { Encoding, Instruction } from '../spec/model.js';
import type { Spec } from '../spec/spec.js';
import { AArch32Verdicts, checkSet, lengthOfNamed } from './aarch32.js';
import { uncovered } from './uncovered.js';
import { caveatPrimitives } from './caveats.js';
import { canonicalChoices, choose } from './choices.js';
import { formatOpcode, outcomeOf, type Execution } from './execution.js';
import { fetchDirectly } from './fetch.js';
import { FieldReader } from './field-reader.js';
import { scopeOfFields } from './field-scope.js';
import { machineLayers } from './layers.js';
import { DEFAULT_LIMITS, type Limits } from './limits.js';
import { stateGuard } from './profile/possible-states.js';
import { featureTest, profileOf, type Profile, type ProfileOptions } from './profile/profile.js';
import { knownFeatures } from './profile/spec-features.js';
import { platformNamed, withTlb, type MachineName, type Platform } from './platforms.js';
import { equip, equipmentPrimitives, registerLayer, type Equipment } from './system/equipment.js';
import type { Board } from './system/implementation.js';

/** Plain data, so that it can be sent to a worker. */
export interface MachineOptions extends ProfileOptions {
  /** `flat` unless set. */
  readonly machine?: MachineName;
  /** @internal On `system`: the processor comes out of reset on a board, and no firmware has run. */
  readonly board?: Board;
  /** Answers to unpredictable choices, such as `{ CHECKSPNONEACTIVE: false }`. */
  readonly choices?: Readonly<Record<string, string | boolean>>;
  /** True unless set. */
  readonly checkStackAlignment?: boolean;
  /** ASL files whose definitions replace any others. */
  readonly include?: readonly string[];
  readonly limits?: Partial<Limits>;
  /** Whether hot code is compiled. True unless set. With `always`, all code is, which is slow but tests the compiler. */
  readonly jit?: boolean | 'always';
}

export type MachineHooks = Pick<InterpreterOptions, 'observer' | 'print' | 'onUnresolved'>;

/** What may differ from one execution to the next. */
export interface Variation {
  readonly filler?: Filler;
  /** In the spelling of `CHOICES`; these go before the machine's own. */
  readonly choices?: ReadonlyMap<string, string>;
}

/** An encoding chosen by name. It has no opcode if its page has no diagram. */
export interface NamedTarget {
  readonly instruction: Instruction;
  readonly fields: ReadonlyMap<string, Bits>;
}

export type Target = number | NamedTarget;

interface Compiled {
  readonly script: Script;
  readonly fields: FieldReader[];
}

const NO_VARIATION: Variation = {};

/** A spec joined to the platform: an opcode and a state go in, and an outcome comes out. */
export class Machine implements Core {
  readonly limits: Limits;
  readonly platform: Platform;
  /** The registers of `linux` and `system`. */
  readonly equipment: Equipment | undefined;
  /** What its states start from, for `blankState` and the readers of states. */
  readonly origin: Origin;
  readonly parser: Parser;
  /** Absent where everything runs on the tree-walker. */
  readonly engine: Engine | undefined;
  readonly interpreter: Interpreter;
  readonly profile: Profile;
  readonly hasFeature: (label: string) => boolean;
  /** Throws for a state that this processor cannot be in. */
  readonly refuseImpossible: (state: State) => void;
  /** The one in progress, or the last. What `eval` meets is added to it. */
  execution = this.blankExecution();
  private readonly choices: ReadonlyMap<string, string>;
  private readonly scripts = new Map<Encoding, Compiled>();
  private readonly hookScripts = new Map<Source, Script>();
  private readonly aarch32: AArch32Verdicts | undefined;
  private sibling: Machine | undefined;
  private variation = NO_VARIATION;

  constructor(
    readonly spec: Spec,
    readonly options: MachineOptions = {},
    private readonly hooks: MachineHooks = {},
    readonly processor = new Processor(),
  ) {
    this.limits = { ...DEFAULT_LIMITS, ...options.limits };
    const platform = platformNamed(options.machine, spec);
    this.platform = options.board && !hooks.observer ? withTlb(platform) : platform;
    this.parser = createParser(this.limits);
    this.choices = canonicalChoices(options.choices ?? {});
    const profile = profileOf(options, () => knownFeatures(spec));
    const equipment = (this.equipment = equip(platform.name, spec, profile, options.board));
    this.profile = equipment?.profile ?? profile;
    this.hasFeature = featureTest(this.profile);
    this.origin = equipment?.catalogue ?? spec.isa;
    this.refuseImpossible = stateGuard(this.profile);
    const answer = (label: string): string => this.answer(label.slice('Unpredictable_'.length));
    const table = new Map([
      ...processorPrimitives(this.processor),
      ...(spec.isa === 'a64' ? [] : aarch32Primitives(this.processor)),
      ...caveatPrimitives(() => this.execution),
      ...(equipment ? equipmentPrimitives(equipment, this.processor, () => this.execution) : []),
      ...primitives(true, {
        IsFeatureImplemented: this.hasFeature,
        ChecksStackAlignment: () => options.checkStackAlignment !== false,
      }),
      ...primitives(false, {
        ConstrainUnpredictable: (which: string) => `Constraint_${answer(which)}`,
        ConstrainUnpredictableBool: (which: string) => answer(which) === 'TRUE',
        ChosenAmount: (which: string) => Number(answer(which).replace('USUAL', '-1')),
      }),
    ]);
    const includes = (options.include ?? []).map((path) => readAslFile(path, this.limits.file));
    this.interpreter = new Interpreter({
      ...hooks,
      layers: machineLayers(this.parser, {
        platform: this.platform,
        includes,
        shared: spec.shared,
        registers: equipment && registerLayer(this.parser, equipment),
        primitives: table,
      }),
      limits: this.limits,
      compiler: functionCompiler(options.jit),
      processor,
      adviseMissing: () =>
        spec.shared.length > 0
          ? 'if the text is right, this is system-level state that the platform does not model; --include can define it'
          : "if Arm's shared pseudocode has it, add the release with a second --spec",
    });
    this.engine = createEngine(this, options.jit);
    if (spec.isa !== 'a64')
      this.aarch32 = new AArch32Verdicts(this.parser, this.interpreter, this.processor, (name) =>
        this.answer(name),
      );
  }

  /** A machine is of AArch64 or of AArch32, as its spec is. This gives the one that runs an instruction set. */
  for(isa: Isa): Machine {
    if ((isa === 'a64') === (this.spec.isa === 'a64')) return this;
    this.sibling ??= new Machine(this.spec.for(isa), this.options, this.hooks, this.processor);
    this.sibling.sibling = this;
    return this.sibling;
  }

  /** Changes `state` in place. After any outcome but `ok`, it is as the instruction left it when it stopped. */
  execute(state: State, target: Target, variation = NO_VARIATION): Execution {
    const { isa } = state;
    if (this.for(isa) !== this) return this.for(isa).execute(state, target, variation);
    // No instruction can be at such an address, so it is the fetch that answers.
    if (lowWord(state.pc) % instructionAlignment(isa) !== 0) return this.step(state, variation);
    const execution = this.attempt(state, target, variation);
    if (execution.outcome === 'ok' && !this.processor.branched) {
      const length =
        typeof target === 'number' ? instructionLength(isa, target) : lengthOfNamed(target.instruction);
      state.values[SLOT.pc] = BigInt.asUintN(addressWidth(isa), state.pc + BigInt(length));
    }
    return execution;
  }

  /** As `execute`, for a caller that needs no accesses and no choices. An opcode in steady use is compiled. */
  executeQuickly(state: State, opcode: number): Execution {
    const instruction = this.for(state.isa).engine?.execute(state, opcode);
    return instruction ? { ...this.blankExecution(), instruction } : this.execute(state, opcode);
  }

  /** Fetches the instruction at PC and executes it. */
  step(state: State, variation = NO_VARIATION): Execution {
    let opcode: number | undefined;
    try {
      opcode = fetchDirectly(state, this.platform);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      const cause = new AslError('runtime', error.message, { advice: error.advice });
      return { ...this.blankExecution(), outcome: outcomeOf(error.kind), cause };
    }
    const fetch = opcode === undefined && this.attempt(state, this.platform.around.fetch!, variation);
    if (fetch && fetch.outcome !== 'ok') return fetch;
    const execution = this.execute(state, opcode ?? this.processor.opcode, variation);
    if (execution.outcome === 'ok') state.retired++;
    return execution;
  }

  /** The decode and Operation of an encoding as one body, whose first slots are the named fields. */
  compile({ page, encoding }: Instruction, fieldNames: Iterable<string>): Script {
    const { before, decoded, after } = this.platform.around;
    const blocks = this.parsed([before, ...encoding.decode, decoded, ...page.operation, after]);
    return this.interpreter.script(blocks, scopeOfFields(fieldNames));
  }

  adopt(state: State): boolean {
    const { processor, equipment } = this;
    processor.state = equipment && !state.controls ? state.equip(equipment.catalogue) : state;
    this.execution = this.blankExecution();
    this.variation = NO_VARIATION;
    try {
      this.refuseImpossible(state);
      return processor.watcher === undefined;
    } catch {
      return false;
    }
  }

  *readings(isa: Isa, opcode: number): Generator<Reading> {
    for (const instruction of this.spec.for(isa).table.candidates(opcode)) {
      if (!fits(opcode, instruction.encoding.diagram!.shouldBe)) return;
      const { script, fields } = this.compiled(instruction);
      yield { instruction, script, fields: fields.map((field) => field.read(opcode)) };
    }
  }

  ending(): Script | undefined {
    const { after } = this.platform.around;
    return after && this.hookScript(after);
  }

  private attempt(state: State, target: Target | Source, variation: Variation): Execution {
    const { processor, interpreter, equipment } = this;
    const execution = (this.execution = this.blankExecution());
    this.variation = variation;
    processor.state = equipment && !state.controls ? state.equip(equipment.catalogue) : state;
    processor.accesses = execution.accesses;
    processor.branched = false;
    interpreter.filler = variation.filler ?? ZERO_FILLER;
    this.settle(target);
    const { outcome, cause, exception } = execution;
    if (outcome === 'undefined' && !exception && this.platform.around.undefined) {
      this.settle(this.platform.around.undefined);
      if (execution.outcome === 'undefined') execution.cause = cause;
    }
    return execution;
  }

  private settle(target: Target | Source): void {
    try {
      this.refuseImpossible(this.processor.state);
      if (typeof target !== 'number' && 'text' in target) this.runHook(target);
      else this.runToEnd(target);
    } catch (error) {
      if (!(error instanceof Interruption || error instanceof AslError)) throw error;
      this.stop(error);
    }
  }

  private parsed(sources: readonly (Source | undefined)[]): ParsedBlock[] {
    return sources.flatMap((source) =>
      source ? { source, statements: this.parser.statements(source) } : [],
    );
  }

  private runToEnd(target: Target): void {
    try {
      if (typeof target === 'number') this.decodeAndRun(target);
      else this.runNamed(target);
    } catch (error) {
      if (!(error instanceof Interruption)) throw error;
      if (error.kind !== 'end' && !this.aarch32?.excuses(error, this.execution)) throw error;
      this.endEarly();
    }
  }

  private endEarly(): void {
    this.runHook(this.platform.around.after);
  }

  private runHook(hook: Source | undefined): void {
    if (!hook) return;
    const script = this.hookScript(hook);
    this.interpreter.run(script, blankFrame(script.frameSize));
  }

  private hookScript(hook: Source): Script {
    let script = this.hookScripts.get(hook);
    if (!script) this.hookScripts.set(hook, (script = this.interpreter.script(this.parsed([hook]))));
    return script;
  }

  private blankExecution(): Execution {
    return { outcome: 'ok', instruction: undefined, cause: undefined, accesses: [], choices: [] };
  }

  private answer(name: string): string {
    const choice = choose(name, this.variation.choices, this.choices);
    if (!this.execution.choices.some((met) => met.name === name)) this.execution.choices.push(choice);
    return choice.answer;
  }

  private stop(cause: Interruption | AslError): void {
    this.execution.outcome = outcomeOf(cause.kind);
    if (this.execution.outcome !== 'ok')
      this.execution.cause = cause instanceof AslError ? cause : cause.toError();
    if (cause.kind === 'unpredictable') this.aarch32?.explain(this.execution);
  }

  private decodeAndRun(opcode: number): void {
    this.processor.opcode = opcode;
    const { isa } = this.processor.state;
    const spec = this.spec.for(isa);
    let redirection: Interruption | undefined;
    for (const instruction of spec.table.candidates(opcode)) {
      try {
        return this.runEncoding(instruction, opcode);
      } catch (error) {
        if (!(error instanceof Interruption && error.kind === 'see')) throw error;
        redirection = error;
      }
    }
    this.execution.instruction = undefined;
    const cause = uncovered(spec, opcode, redirection);
    if (spec.whole && this.aarch32?.excusesUndefined()) return this.endEarly();
    this.execution.outcome = spec.whole ? 'undefined' : 'unsupported';
    this.execution.cause = cause;
  }

  private runEncoding(instruction: Instruction, opcode: number): void {
    const { fields, shouldBe } = instruction.encoding.diagram!;
    this.execution.instruction = instruction;
    if (!fits(opcode, shouldBe)) {
      const answer = this.answer('SHOULDBE');
      if (answer === 'NOP') return this.endEarly();
      if (answer === 'UNDEF') {
        this.execution.outcome = 'undefined';
        this.execution.cause = new AslError(
          'runtime',
          `${formatOpcode(opcode, instruction.encoding.isa)} has the wrong value in a should-be bit`,
        );
        return;
      }
    }
    const compiled = this.compiled(instruction);
    const frame = blankFrame(compiled.script.frameSize);
    for (let i = 0; i < fields.length; i++) frame[i] = compiled.fields[i].read(opcode);
    this.run(instruction, compiled.script, frame);
  }

  private compiled(instruction: Instruction): Compiled {
    const known = this.scripts.get(instruction.encoding);
    if (known) return known;
    const { fields } = instruction.encoding.diagram!;
    const script = this.compile(
      instruction,
      fields.map(({ name }) => name),
    );
    const compiled = { script, fields: fields.map((field) => new FieldReader(field)) };
    this.scripts.set(instruction.encoding, compiled);
    return compiled;
  }

  private runNamed({ instruction, fields }: NamedTarget): void {
    checkSet(instruction, this.processor.state.isa);
    this.execution.instruction = instruction;
    this.run(instruction, this.compile(instruction, fields.keys()), [...fields.values()]);
  }

  private run({ page, encoding }: Instruction, script: Script, frame: Value[]): void {
    try {
      this.interpreter.run(script, frame);
    } catch (error) {
      throw located(error, { source: page.operation[0] ?? encoding.decode[0], start: 0, end: 0 });
    }
  }
}
