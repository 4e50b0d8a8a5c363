/**
 * Counts how often the tree-walker runs each instruction, compiles what is hot, and runs compiled blocks for as long
 * as one leads to another. Each such visit checks afresh that a block's opcodes and assumptions still hold, so
 * nothing else has to tell the engine what it has changed.
 */
import { Failure } from '../../runtime/failure.js';
import { beginsWideT32, instructionAlignment, instructionLength, type Isa } from '../../runtime/isa.js';
import type { Guard } from '../../runtime/guard.js';
import { budget, withBudget } from '../../runtime/limits.js';
import { pageOfWords, type Memory } from '../../runtime/memory.js';
import { AARCH32_PSTATE_BIT, type State } from '../../runtime/state.js';
import { highWord, lowWord } from '../../runtime/words.js';
import type { Instruction } from '../../spec/model.js';
import { canGenerateCode, type Environment } from '../emit.js';
import { compileBlock, type Block, type Route } from './block.js';
import { FAILURE_WORD, PC_WORD, PSTATE_WORD, type StoredCell } from './cells.js';
import { dataBits, type Core } from './core.js';
import { concerns } from './guarded.js';
import { Pages } from './pages.js';
import { Workshop } from './sequence.js';
import { Sites, type Site } from './sites.js';

export interface Watch {
  /** No block that holds one of these addresses runs. */
  readonly breakpoints?: ReadonlySet<bigint>;
  /** No block runs that it must see, and no access that it must see is made. */
  readonly guard?: Guard<Instruction>;
  /** Told of the instructions that ran, some time before `run` returns. */
  readonly count?: (instruction: Instruction, opcode: number, times: number) => void;
}

/** Compiling an instruction costs about as much as walking it this many times. */
export const DEFAULT_HEAT = 24;
/** With more than either of these, all compiled code is dropped, and what is still hot is compiled again. */
const MOST_SOURCE = 24 << 20;
const MOST_SITES = 1 << 19;

export class Engine {
  /** How many blocks have been compiled, and how many instructions have run in them. */
  readonly totals = { blocks: 0, instructions: 0 };
  private readonly workshop: Workshop;
  private readonly pages = new Pages();
  private readonly environment: Environment;
  private readonly byAddress = new Sites();
  private readonly byOpcode = new Sites(1 << 12);
  private readonly loaded: StoredCell[] = [];
  /** Compiled code counts steps less exactly than the tree-walker, so it gives up well before the limit. */
  private readonly allowance: number;
  private sourceSize = 0;
  private visit = 0;
  /** Changes when all compiled code is dropped. */
  private generation = 0;

  /** With `heat` 0, everything is compiled before it first runs. */
  constructor(
    private readonly core: Core,
    private readonly heat = DEFAULT_HEAT,
  ) {
    this.allowance = Math.min(Math.floor(core.interpreter.limits.steps / 4), 2 ** 30);
    this.workshop = new Workshop(core, () => this.dropAll());
    const { words, boxes } = this.workshop.cells;
    const { readable, writable, undoable, log, straddle, commit } = this.pages;
    this.environment = { words, boxes, readable, writable, undoable, forget: log.forget, straddle, commit };
  }

  /** Runs at most `limit` instructions from PC, and says how many. If none, the tree-walker must run one. */
  run(state: State, limit: number, watch: Watch): number {
    const { pc, isa } = state;
    const site = this.byAddress.findOrAdd(lowWord(pc) | 0, highWord(pc) | 0, state.pstate & ~dataBits(isa));
    if (site.block ? site.block.members.length > limit : !this.isHot(site)) return 0;
    return this.visiting(state, () => {
      this.pages.guarded = watch.guard?.ranges;
      if (!site.block) this.compileAt(site, state, watch);
      const done = this.dispatch(site, limit, ~dataBits(isa), watch);
      state.retired += done;
      return done;
    });
  }

  /** Executes an opcode that is given apart from memory. It names the encoding, unless the tree-walker must run it. */
  execute(state: State, opcode: number): Instruction | undefined {
    const site = this.byOpcode.findOrAdd(opcode | 0, 0, state.pstate & ~dataBits(state.isa));
    if (!site.block && !this.isHot(site)) return undefined;
    const ran = this.visiting(state, () => {
      if (!site.block) this.compile(site, undefined, { opcodeAt: () => opcode, heatAt: () => 0 });
      if (!site.block || !this.prepare(site)) return 0;
      return this.runBlock(site.block) & 1;
    });
    return ran ? site.block?.members[0].instruction : undefined;
  }

  /** For when other code takes the place of all that has run: how often an address was reached says nothing of it. */
  forgetAddresses(): void {
    this.byAddress.dropBlocks(0);
  }

  private isHot(site: Site): boolean {
    if (this.byAddress.count + this.byOpcode.count > MOST_SITES) this.dropAll();
    return site.heat++ >= (site.setbacks === 0 ? this.heat : (this.heat + 1) * 2 ** site.setbacks);
  }

  private visiting(state: State, run: () => number): number {
    if (!canGenerateCode() || !this.core.adopt(state)) return 0;
    const { workshop, loaded } = this;
    workshop.state = state;
    this.visit++;
    this.pages.beginVisit(state.memory);
    this.load(workshop.cells.pc);
    this.load(workshop.cells.pstate);
    try {
      const done = withBudget(this.core.interpreter.limits, run);
      this.totals.instructions += done;
      return done;
    } finally {
      this.pages.log.undo();
      for (let cell = loaded.pop(); cell; cell = loaded.pop()) cell.store(state);
    }
  }

  private load(cell: StoredCell): void {
    if (cell.visit === this.visit) return;
    cell.visit = this.visit;
    cell.load(this.workshop.state);
    this.loaded.push(cell);
  }

  private dispatch(first: Site, limit: number, modeBits: number, watch: Watch): number {
    const { words } = this.workshop.cells;
    const { byAddress, visit } = this;
    const tally = watch.count && new Map<Block, number[]>();
    let done = 0;
    for (let site: Site | undefined = first; site !== undefined;) {
      const { block } = site;
      if (block === undefined || (site.admittedIn !== visit && !this.admit(site, watch))) break;
      if (block.members.length > limit - done) break;
      const exit = this.runBlock(block);
      done += exit >> 1;
      if (tally) countExit(tally, block, exit >> 1);
      if ((exit & 1) === 0) {
        const pc = block.members[exit >> 1].pc!;
        words[PC_WORD] = lowWord(pc);
        words[PC_WORD + 1] = highWord(pc);
        break;
      }
      site = byAddress.find(words[PC_WORD], words[PC_WORD + 1], words[PSTATE_WORD] & modeBits);
    }
    tally?.forEach((times, { members }) => {
      // An instruction has run whenever the block got past it.
      for (let i = members.length - 1, count = 0; i >= 0; i--)
        if ((count += times[i + 1]) > 0) watch.count!(members[i].instruction, members[i].opcode, count);
    });
    return done;
  }

  private runBlock(block: Block): number {
    budget.steps = this.allowance;
    try {
      return block.run();
    } catch (error) {
      if (!(error instanceof Failure || error instanceof RangeError)) throw error;
      return this.workshop.cells.words[FAILURE_WORD];
    }
  }

  private admit(site: Site, { breakpoints, guard }: Watch): boolean {
    const { state } = this.workshop;
    const { members } = site.block!;
    const stop = breakpoints?.size ? members.findLastIndex(({ pc }) => breakpoints.has(pc!)) : -1;
    if (stop > 0) site.drop();
    if (stop >= 0 || (guard && concerns(guard, site.block!, state.isa))) return false;
    const page = fetchablePage(state, site);
    if (page < 0) return false;
    const isa = isaOf(state, site.mode);
    if (
      page !== site.page ||
      members.some(({ pc, opcode }) => opcodeIn(state.memory, page, pc!, isa) !== opcode)
    ) {
      site.drop();
      return false;
    }
    return this.prepare(site);
  }

  private prepare(site: Site): boolean {
    const { assumed, cells } = site.block!;
    for (const assumption of assumed) {
      if (assumption.holds(this.visit)) continue;
      site.drop();
      return false;
    }
    for (const cell of cells) this.load(cell);
    site.admittedIn = this.visit;
    return true;
  }

  private compileAt(site: Site, state: State, { breakpoints }: Watch): void {
    const { pc: first, isa, memory } = state;
    const page = fetchablePage(state, site);
    if (page < 0) return;
    const heatAt = (pc: bigint, mode: number): number => {
      const other = this.byAddress.find(lowWord(pc) | 0, highWord(pc) | 0, mode);
      return other?.block ? Infinity : (other?.heat ?? 0);
    };
    this.compile(site, first, {
      heatAt,
      opcodeAt: (pc, mode) => {
        if (
          pc! >> 12n !== first >> 12n ||
          pc! % BigInt(instructionAlignment(isa)) !== 0n ||
          isaOf(state, mode) !== isa
        )
          return undefined;
        if (pc !== first && breakpoints?.has(pc!)) return undefined;
        // What has a block of its own is not compiled twice, and what is cold is not compiled yet.
        const heat = heatAt(pc!, mode);
        return pc === first || (heat >= this.heat / 4 && heat !== Infinity)
          ? opcodeIn(memory, page, pc!, isa)
          : undefined;
      },
    });
    if (site.block) this.watchCode(site, page, isa);
  }

  private compile(site: Site, pc: bigint | undefined, route: Route): void {
    if (this.sourceSize > MOST_SOURCE) this.dropAll();
    const { generation } = this;
    const block = compileBlock(this.workshop, this.environment, pc, route);
    // The block may have taken as known a global that it then found to vary.
    if (generation !== this.generation) return this.compile(site, pc, route);
    site.block = block;
    if (!block) return site.drop();
    this.sourceSize += block.size;
    this.totals.blocks++;
  }

  /** A store from compiled code into these instructions ends the visit, so that the next one sees it. */
  private watchCode(site: Site, page: number, isa: Isa): void {
    site.page = page;
    for (const { pc, opcode } of site.block!.members) {
      for (let at = lowWord(pc!) & 0xfff, end = at + instructionLength(isa, opcode); at < end; at += 2) {
        const code = this.pages.codeOn(page + (at >> 12));
        code.sites.add(site);
        code.halfwords[(at & 0xfff) >> 1] = 1;
      }
    }
  }

  private dropAll(): void {
    this.generation++;
    this.sourceSize = 0;
    this.byAddress.dropBlocks(MOST_SITES / 2);
    this.byOpcode.dropBlocks(MOST_SITES / 2);
    this.pages.code.clear();
    this.workshop.assumptions.clear();
  }
}

function countExit(tally: Map<Block, number[]>, block: Block, ran: number): void {
  let times = tally.get(block);
  if (!times) tally.set(block, (times = new Array<number>(block.members.length + 1).fill(0)));
  times[ran]++;
}

function isaOf(state: State, mode: number): Isa {
  return state.isa === 'a64' ? 'a64' : mode & (1 << AARCH32_PSTATE_BIT.t) ? 't32' : 'a32';
}

/** The page of memory that holds the site's code, or -1 if a fetch from there would do more than read it. */
function fetchablePage({ memory, tlb }: State, { low, high }: Site): number {
  const page = tlb ? tlb.lookup(pageOfWords(low, high), 'fetch') : pageOfWords(low, high);
  return page < 0 || memory.bus?.allows(page, 'fetch') === false ? -1 : page;
}

/** Only a T32 instruction can run on into the next page. It is undefined if that page cannot be fetched. */
function opcodeIn(memory: Memory, page: number, pc: bigint, isa: Isa): number | undefined {
  const [view, offset] = [memory.viewOf(page), lowWord(pc) & 0xfff];
  if (isa !== 't32') return view.getUint32(offset, true);
  const first = view.getUint16(offset, true);
  if (!beginsWideT32(first)) return first;
  if (offset < 0xffe) return first * 0x10000 + view.getUint16(offset + 2, true);
  return memory.bus?.allows(page + 1, 'fetch') === false
    ? undefined
    : first * 0x10000 + memory.viewOf(page + 1).getUint16(0, true);
}
