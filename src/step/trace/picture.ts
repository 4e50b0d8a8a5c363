/** What the page draws: registers and variables by lanes, and the memory that they go to or come from. */
import { scalarText } from '../../cases/display.js';
import { decodeCounter, describeCounter } from '../../cases/counter.js';
import { floatText, type FloatFormat } from '../../cases/floats/numbers.js';
import { floatUses, NO_FLOATS, variableKey, type FloatUses } from '../../cases/floats/uses.js';
import { hex } from '../../cases/state-json.js';
import { Bits } from '../../runtime/bits.js';
import type { MemoryAccess } from '../../runtime/processor.js';
import type { Register } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import type { VariableEffect } from '../engine/moment.js';
import type { Subject } from '../engine/subject.js';
import { accessDigits } from '../view/effects.js';
import { laneTexts, type Shape, type Shapes } from '../view/lanes.js';
import { laneLabel, registerBits, registerName } from '../view/values.js';
import type { Picture, Track, Transfer } from './page-data.js';
import type { TraceStep } from './steps.js';
import { findTransfers } from './transfers.js';

const MOST_TRACKS = 80;
const MOST_TRANSFERS = 4096;
const WIDEST_VARIABLE = 2048;

function counterParts(value: number, vectorLength: number): Track['counter'] {
  const bits = value.toString(2).padStart(16, '0');
  const counter = decodeCounter(value, vectorLength);
  const [low, high] = [counter ? Math.log2(counter.elementSize) - 2 : 4, Math.log2(vectorLength)];
  const fields: [string, string][] = [
    [counter ? 'invert' : 'unused', bits[0]],
    ['unused', bits.slice(1, 16 - high)],
    [counter ? `count ${counter.count}` : 'unused', bits.slice(16 - high, 16 - low)],
    [counter ? `size ${counter.elementSize}` : 'no size', bits.slice(16 - low)],
  ];
  return { fields, meaning: describeCounter(value, vectorLength) };
}

function withFloats(shape: Shape, format: FloatFormat | undefined): Shape {
  return format && shape.kind === 'vector' ? { ...shape, elementSize: format.width } : shape;
}

function lanesWithNumbers(value: Bits, shape: Shape, format: FloatFormat | undefined): string[] {
  const lanes = laneTexts(value, shape);
  return format && shape.kind === 'vector'
    ? lanes.map((digits) => `${digits} ${floatText(BigInt(`0x${digits}`), format)}`)
    : lanes;
}

export class PictureRecorder {
  private readonly tracks = new Map<string, { track: Track; lanes: string[]; register?: Register }>();
  private readonly accesses = new Map<MemoryAccess, number>();
  private readonly floats: FloatUses;
  private overflowed = false;

  constructor(
    private readonly subject: Subject,
    private readonly shapes: Shapes,
  ) {
    const { machine, instruction, target, start } = subject;
    this.floats = target === undefined ? NO_FLOATS : floatUses(machine.spec, instruction, target, start);
  }

  add({ registersRead, effects, frame, state, omitted }: TraceStep, step: number): void {
    const { start } = this.subject;
    this.overflowed ||= omitted > 0;
    for (const register of registersRead) {
      const isFresh =
        !this.tracks.has(`read ${register.name}`) && !this.tracks.has(`written ${register.name}`);
      if (isFresh) this.register('read', register, register.get(start), start, 0);
    }
    for (const effect of effects) {
      if (effect.kind === 'variable' && !frame.callee) this.variable(effect, step);
      if (effect.kind === 'memory') {
        if (this.accesses.size < MOST_TRANSFERS) this.accesses.set(effect.access, step);
        else this.overflowed = true;
      }
      if (effect.kind !== 'register') continue;
      const { register, before, after } = effect;
      if (!this.tracks.has(`written ${register.name}`)) this.register('written', register, before, state, 0);
      this.register('written', register, after, state, step);
    }
  }

  finish(end: State | undefined): Picture {
    const { subject } = this;
    const all = [...this.tracks.values()];
    const vectors = (role: Track['role']): Register[] =>
      all.flatMap(({ track, register }) =>
        track.role === role && track.kind === 'vector' ? [register!] : [],
      );
    const accesses = [...this.accesses.keys()];
    const moved =
      end && subject.instruction && !this.overflowed
        ? findTransfers(subject, { accesses, read: vectors('read'), written: vectors('written'), end })
        : undefined;
    // A vector that is built lane by lane is worth watching; one that only holds a register's value is not.
    const isBuilt = ({ versions }: Track): boolean => accesses.length === 0 && versions.length > 2;
    const tracks = all
      .map(({ track }) => track)
      .filter((track) => track.role !== 'variable' || track.kind === 'predicate' || isBuilt(track));
    const laneBytes = subject.elementSize / 8;
    const transfers = [...this.accesses].map(([access, step]): Transfer => {
      const role = access.kind === 'read' ? 'written' : 'read';
      const lanes = (moved?.get(access) ?? []).map(({ register, offset }): [number, number] => [
        tracks.indexOf(this.tracks.get(`${role} ${register.name}`)!.track),
        Math.floor(offset / laneBytes),
      ]);
      const distinct = [...new Map(lanes.map((lane) => [String(lane), lane])).values()];
      return {
        step,
        kind: access.kind,
        address: hex(access.address),
        digits: accessDigits(access),
        lanes: distinct,
      };
    });
    const notice = this.overflowed
      ? `At most ${MOST_TRACKS} registers and ${MOST_TRANSFERS} accesses are drawn.`
      : undefined;
    return { laneBytes, tracks, transfers, notice };
  }

  private register(role: Track['role'], register: Register, value: bigint, state: State, step: number): void {
    const format = this.floats[role === 'read' ? 'read' : 'written'].get(register);
    const shape = withFloats(this.shapes.ofRegister(register), format);
    const hasLanes = shape.kind === 'vector' || shape.kind === 'predicate';
    const lanes = hasLanes
      ? lanesWithNumbers(registerBits(register, value, state), shape, format)
      : [scalarText(register, value)];
    const { name } = register;
    const label = laneLabel(registerName(register, shape), shape);
    const track = this.record(
      { name, label, kind: shape.kind, role, floatBytes: format && format.width / 8, versions: [] },
      lanes,
      step,
      register,
    );
    if (track && shape.kind === 'counter')
      track.counter = counterParts(Number(value & 0xffffn), state.currentVL);
  }

  private variable({ variable: { name }, path, after }: VariableEffect, step: number): void {
    if (path || !(after instanceof Bits) || after.width > WIDEST_VARIABLE) return;
    const format = this.floats.variables.get(variableKey(undefined, name));
    const shape = withFloats(this.shapes.ofVariable(name, after, undefined), format);
    if (shape.kind === 'vector' || shape.kind === 'predicate')
      this.record(
        {
          name,
          label: name,
          kind: shape.kind,
          role: 'variable',
          floatBytes: format && format.width / 8,
          versions: [],
        },
        lanesWithNumbers(after, shape, format),
        step,
      );
  }

  private record(blank: Track, lanes: string[], step: number, register?: Register): Track | undefined {
    const key = `${blank.role} ${blank.name}`;
    const { track, lanes: old } = this.tracks.get(key) ?? { track: blank, lanes: [] };
    if (track === blank && this.tracks.size >= MOST_TRACKS) return void (this.overflowed = true);
    track.versions.push({ step, lanes: [...lanes.entries()].filter(([i, text]) => old[i] !== text) });
    this.tracks.set(key, { track, lanes, register });
    return track;
  }
}
