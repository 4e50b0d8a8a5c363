/** Where compiled code keeps registers and globals, and how they pass between there and the `State`. */
import type { Interpreter } from '../../interp/interpreter.js';
import { SLOT, type State } from '../../runtime/state.js';
import type { Value } from '../../runtime/value.js';
import { fromWords, highWord, lowWord } from '../../runtime/words.js';
import type { Global } from '../../typing/tree.js';
import type { Home } from '../narrow/narrow.js';
import { bigintOfLimbs } from '../narrow/support.js';
import type { Cell } from '../specialise/context.js';

export interface StoredCell extends Cell, Home {
  /** The visit to compiled code in which it was last loaded. */
  visit: number;
  load(state: State): void;
  store(state: State): void;
}

const WORDS_OF_LONGEST_VECTOR = 64;
const WORD_COUNT = 1 << 15;

/** Words that the engine itself reads. */
export const PSTATE_WORD = 0;
/** The exit to take if a call to the runtime fails. */
export const FAILURE_WORD = 1;
const MONITOR_WORD = 2;
export const PC_WORD = 5;

/** The address that a load-exclusive has marked, and above it the size, which is 0 if there is none. */
export const MONITOR_WIDTH = 96;

/** A slot of `State.values`. Converting costs, so it remembers the last value that passed either way. */
export class RegisterCell implements StoredCell {
  readonly boxed = false;
  visit = 0;
  private value = 0n;

  constructor(
    readonly name: string,
    readonly slot: number,
    readonly offset: number,
    private readonly count: number,
    private readonly words: Int32Array,
    private readonly passed: Int32Array,
  ) {}

  load({ values }: State): void {
    const { words, passed, offset, count } = this;
    let rest = values[this.slot];
    if (rest === this.value) return;
    this.value = rest;
    for (let i = offset; i < offset + count; i += 2) {
      passed[i] = words[i] = lowWord(rest);
      passed[i + 1] = words[i + 1] = highWord(rest);
      if (count > 2 && rest !== 0n) rest >>= 64n;
    }
  }

  store({ values }: State): void {
    const { words, passed, offset } = this;
    let [end, changed] = [offset + 1, false];
    for (let i = offset; i < offset + this.count; i++) {
      if (words[i] !== 0) end = i + 1;
      changed ||= words[i] !== passed[i];
      passed[i] = words[i];
    }
    if (!changed) return;
    const value = bigintOfLimbs(words, offset, end);
    values[this.slot] = this.value =
      this.count === 2 && end > offset + 1
        ? BigInt.asUintN(64, value)
        : BigInt.asUintN(32 * (end - offset), value);
  }
}

/** A global is taken as known until it is seen to change. From then on compiled code holds it in a box. */
export class GlobalCell implements StoredCell {
  readonly boxed = true;
  readonly name: string;
  visit = 0;
  varies = false;
  private loaded: Value | undefined;

  constructor(
    readonly global: Global,
    readonly offset: number,
    private readonly interpreter: Interpreter,
    private readonly boxes: unknown[],
  ) {
    this.name = global.name;
  }

  current(): Value {
    return this.interpreter.read(this.global);
  }

  load(): void {
    this.boxes[this.offset] = this.loaded = this.current();
  }

  store(): void {
    if (this.boxes[this.offset] !== this.loaded)
      this.interpreter.write(this.global, this.boxes[this.offset] as Value);
  }
}

export class Cells {
  readonly words = new Int32Array(WORD_COUNT);
  readonly boxes: unknown[] = [];
  readonly pstate: StoredCell = {
    name: 'PSTATE',
    offset: PSTATE_WORD,
    boxed: false,
    visit: 0,
    load: (state) => void (this.words[PSTATE_WORD] = state.pstate),
    store: (state) => void (state.pstate = this.words[PSTATE_WORD]),
  };
  readonly monitor: StoredCell = {
    name: 'ExclusiveMonitor',
    offset: MONITOR_WORD,
    boxed: false,
    visit: 0,
    load: ({ exclusive: { address, size } = { address: 0n, size: 0 } }) =>
      this.words.set([lowWord(address), highWord(address), size], MONITOR_WORD),
    store: (state) => {
      const [low, high, size] = this.words.subarray(MONITOR_WORD);
      state.exclusive = size > 0 ? { address: BigInt.asUintN(64, fromWords(low, high)), size } : undefined;
    },
  };
  readonly pc: RegisterCell;
  private readonly passed = new Int32Array(WORD_COUNT);
  private readonly registers = new Map<number, RegisterCell>();
  private readonly globals = new Map<Global, GlobalCell>();
  private wordsUsed = PC_WORD;

  constructor(private readonly interpreter: Interpreter) {
    this.pc = this.register(SLOT.pc, 'PC');
  }

  register(slot: number, name: string): RegisterCell {
    let cell = this.registers.get(slot);
    if (!cell) {
      const isPredicate = slot >= SLOT.p && slot <= SLOT.ffr;
      const count =
        slot < SLOT.z || slot >= SLOT.system ? 2 : WORDS_OF_LONGEST_VECTOR / (isPredicate ? 8 : 1);
      this.registers.set(
        slot,
        (cell = new RegisterCell(name, slot, this.wordsUsed, count, this.words, this.passed)),
      );
      this.wordsUsed += count;
    }
    return cell;
  }

  global(global: Global): GlobalCell {
    let cell = this.globals.get(global);
    if (!cell)
      this.globals.set(
        global,
        (cell = new GlobalCell(global, this.globals.size, this.interpreter, this.boxes)),
      );
    return cell;
  }
}
