/** Holds cases to what the model has declared. A case that breaks that proves nothing, and is not sent. */
import { CHOICES } from '../machine/choices.js';
import { instructionAlignment, instructionLength, opcodeAt, type Isa } from '../runtime/isa.js';
import { Memory } from '../runtime/memory.js';
import { findRegister, REGISTERS, registersOf, type Register } from '../runtime/registers.js';
import { SLOT, type State } from '../runtime/state.js';
import { untagged } from '../cases/system-state.js';
import type { Instruction } from '../spec/model.js';
import { exists, hasZa, INSTRUCTION_SIZE, isCanonical, USUAL_PC } from './architecture/a64.js';
import { lostBranch } from './architecture/aarch32.js';
import { architectureOf } from './architecture/architecture.js';
import { isInside, overlaps, spansOf, type Span } from './generate/addresses.js';
import { copySpans, isCopyOrSet } from './generate/copy-and-set.js';
import { isOnLinux, KERNEL_HALF, secretsOf, tagSpans } from './architecture/keys-and-tags.js';
import type { Run, Tracer } from './tracer.js';
import type { Setup } from './traits.js';

/** Where a model may either refuse an instruction or run it, its memory must be ready for the run. */
export const CARRY_ON = new Map(
  [...CHOICES].flatMap(([name, allowed]) =>
    allowed[0] === 'UNDEF' && allowed.includes('UNKNOWN') ? [[name, 'UNKNOWN']] : [],
  ),
);
const STRICTEST_ALIGNMENT = 64n;
const OPTIONAL = REGISTERS.filter(({ bank, name }) => bank === 'predicate' || name === 'zt0');
const OUTSIDE = "it reaches outside the model's memory";
const NO_MEMORY = new Memory();

/** The first place for an instruction: just above the model's memory, if code may lie there. */
export function firstPc({ code, window }: Setup): bigint {
  if (!code) return USUAL_PC;
  const above = window && BigInt.asUintN(64, window.start + window.size + 3n) & -4n;
  const fits = above !== undefined && isInside({ address: above, size: INSTRUCTION_SIZE }, code);
  return fits ? above : (code.start + 3n) & -4n;
}

/** A store-exclusive that fails makes no access, but a model may still check its address. */
export function failedStoreBase(run: Run): Register | undefined {
  const { outcome, accesses, instruction } = run.execution;
  if (outcome !== 'ok' || accesses.length > 0 || !run.facts()?.accessesMemory) return undefined;
  if (![...run.facts()!.calls].some((name) => name.endsWith('ExclusiveMonitorsPass'))) return undefined;
  return architectureOf(run.before).possibleBases(instruction!.encoding.diagram!, run.opcode)[0];
}

export class Reach {
  /** For each control or status register, the bits that a case may set. */
  readonly settable: ReadonlyMap<Register, bigint>;

  constructor(
    private readonly tracer: Tracer,
    private readonly setup: Setup,
  ) {
    const { masks, extraState } = setup;
    this.settable = new Map(
      (['a64', 'a32'] as const).flatMap((isa) =>
        [...architectureOf({ isa }).settableBits(tracer.machine.hasFeature)].map(([name, mask]) => [
          findRegister(name, isa)!,
          name === 'fpmr' && !extraState.includes(name) ? 0n : mask & ~(masks.bits.get(name) ?? 0n),
        ]),
      ),
    );
  }

  /** Whether `diff` may make up this case. */
  allows(run: Run): boolean {
    return this.objection(run) === undefined;
  }

  /** Why `diff` may not make up this case. */
  objection(run: Run): string | undefined {
    if (run.execution.outcome === 'unpredictable') return 'it is UNPREDICTABLE';
    return this.toGivenCase(run) ?? this.toState(run.before) ?? this.toCode(run) ?? this.toMemory(run);
  }

  /** A case from a file is the user's to choose, and is held only to the lengths, the memory and the masks. */
  toGivenCase(run: Run): string | undefined {
    const { before, after, execution } = run;
    const { vectorLengths, streamingVectorLengths, linuxProcess } = this.setup;
    if (!vectorLengths.includes(before.vl) || !streamingVectorLengths.includes(before.svl))
      return 'the model lacks its vector length';
    if (linuxProcess && execution.outcome === 'ok' && after.pc >> 55n !== 0n)
      return 'it branches to a tagged address';
    const lost =
      linuxProcess && execution.outcome === 'ok' && before.isa !== 'a64'
        ? lostBranch(run.opcode, before, after)
        : undefined;
    const spans = isOnLinux(before)
      ? execution.accesses.map(({ address, size }) => ({ address: untagged(before, address), size }))
      : execution.accesses;
    return lost ?? this.toOutcome(run) ?? this.toSecrets(run) ?? (this.holds(spans) ? undefined : OUTSIDE);
  }

  /** Whether the model has the keys or the tags that an instruction uses, which `flat` has not. */
  needsLinux({ page }: Instruction): boolean {
    const { hasFeature } = this.tracer.machine;
    const { keys, tags } = secretsOf(page);
    return (
      (keys && this.setup.secretKeys && hasFeature('FEAT_PAuth')) ||
      (tags && this.setup.extraState.includes('tags') && hasFeature('FEAT_MTE'))
    );
  }

  private toSecrets(run: Run): string | undefined {
    const {
      before,
      execution: { instruction, outcome },
    } = run;
    if (!instruction || outcome === 'undefined' || !this.needsLinux(instruction)) return undefined;
    if (!isOnLinux(before)) return 'keys and tags need a release that has its shared pseudocode';
    const isKernels =
      secretsOf(instruction.page).keys &&
      before.values.slice(0, SLOT.pc).some((value) => value & KERNEL_HALF);
    if (isKernels) return "a register holds an address in the kernel's half";
    return this.holds(tagSpans(instruction, run)) ? undefined : OUTSIDE;
  }

  toOutcome({ execution: { outcome } }: Run): string | undefined {
    if (!this.setup.masks.outcomes.includes(outcome)) return undefined;
    return outcome === 'fault' ? 'alignment faults are ignored' : 'UNDEFINED encodings are ignored';
  }

  holds(spans: readonly Span[]): boolean {
    const { window } = this.setup;
    return !window || spans.every((span) => isInside(span, window));
  }

  holdsCodeAt(address: bigint, isa: Isa = 'a64'): boolean {
    const { code, window } = this.setup;
    const span = { address, size: INSTRUCTION_SIZE };
    if (address % BigInt(instructionAlignment(isa)) !== 0n) return false;
    if (window && overlaps(span, { address: window.start, size: Number(window.size) })) return false;
    return code ? isInside(span, code) : address >> 47n === 0n;
  }

  private toState(state: State): string | undefined {
    const { hasFeature } = this.tracer.machine;
    if ((state.streaming || hasZa(state)) && !hasFeature('FEAT_SME')) return 'the model lacks SME';
    for (const [register, mask] of this.settable)
      if (register.get(state) & ~mask && registersOf(state.isa).includes(register))
        return `it sets bits of ${register.name} that the model lacks`;
    const absent = OPTIONAL.find((each) => each.get(state) !== 0n && !exists(each, state, hasFeature));
    return absent && `the model lacks ${absent.name}`;
  }

  /** One model fetches the opcode from memory, and another is handed it. They must find the same bytes. */
  private toCode({ opcode, before, after, execution: { accesses } }: Run): string | undefined {
    if (!this.holdsCodeAt(before.pc, before.isa)) return "PC is outside the model's code";
    if (!isCanonical(after.pc) && isCanonical(before.pc))
      return 'it branches to an address that is not canonical';
    const own = { address: before.pc, size: instructionLength(before.isa, opcode) };
    const covering = accesses.filter((access) => overlaps(access, own));
    if (covering.some(({ kind }) => kind === 'write')) return 'it overwrites itself';
    const held = opcodeAt(before.isa, (offset, size) =>
      Number(before.memory.read(own.address + BigInt(offset), size)),
    );
    return held === opcode || (covering.length === 0 && held === 0) ? undefined : 'its opcode is not at PC';
  }

  private toMemory(run: Run): string | undefined {
    const { before, execution } = run;
    if (before.isa === 'a64' && isCopyOrSet(run.opcode) && execution.outcome !== 'undefined') {
      const spans = copySpans(run);
      if (!spans) return 'what it does with these operands is IMPLEMENTATION DEFINED';
      if (!this.holds(spans)) return OUTSIDE;
    }
    if (!this.setup.window) return undefined;
    const base = failedStoreBase(run);
    if (base && !this.holds([{ address: base.get(before), size: 16 }])) return OUTSIDE;
    const filled = before.memory
      .changesFrom(NO_MEMORY)
      .map(({ address, bytes }) => ({ address, size: bytes.length }));
    return this.holds(filled) && this.holds(this.accessesIfNotStopped(run)) ? undefined : OUTSIDE;
  }

  /** A model that misses a fault, or makes another choice, goes on to the access. */
  private accessesIfNotStopped({ opcode, before, execution }: Run): Span[] {
    const { outcome, choices, instruction } = execution;
    const diagram = instruction?.encoding.diagram;
    if (outcome !== 'fault' && !choices.some(({ name }) => CARRY_ON.has(name))) return [];
    const state = before.clone();
    const [base] = diagram ? architectureOf(before).possibleBases(diagram, opcode) : [];
    const slack = outcome === 'fault' && base?.bank === 'scalar' ? base.get(state) % STRICTEST_ALIGNMENT : 0n;
    base?.set(state, base.get(state) - slack);
    const { accesses } = this.tracer.run({ opcode, before: state }, { choices: CARRY_ON }).execution;
    return spansOf(accesses).map(({ address, size }) => ({ address: address + slack, size }));
  }
}
