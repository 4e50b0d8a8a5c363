/** The commands that move by whole instructions. */
import { instructionLength } from '../../runtime/isa.js';
import type { State } from '../../runtime/state.js';
import type { Course, Destination, Landing } from '../course/course.js';
import { opcodeIn } from '../engine/memory-view.js';
import { registerNamed } from '../engine/names.js';
import type { Session } from '../session.js';
import { assemblyAt } from '../view/code.js';
import { stateChanges } from '../view/effects.js';
import { atMost, type Line } from '../view/text.js';
import { countOf, type Command } from './command.js';
import { AT_END, AT_START, back, continueBack, continueOn, next, step } from './moving.js';

const CHANGE_ROWS = 8;

const valueOf = (name: string, state: State): bigint => registerNamed(name, state)!.register.get(state);

function isCut({ hits, interrupted, pastLimit, index }: Landing): boolean {
  return hits.length > 0 || interrupted === true || pastLimit === true || index > 0;
}

/** A recursive call comes to the same address, but deeper in the stack. */
function inFrameOf(state: State, addresses: bigint[]): Destination {
  const stack = valueOf('sp', state);
  return { addresses, suits: (there) => valueOf('sp', there) >= stack };
}

function strideOver(session: Session, course: Course): Landing {
  const { subject, time, breakpoints } = session;
  const { start, target } = subject;
  const landing = course.forward(session.position, breakpoints, { time: time + 1 });
  if (isCut(landing) || typeof target !== 'number') return landing;
  const { state } = course.history.runner;
  const following = start.pc + BigInt(instructionLength(start.isa, target));
  const isCall = state.pc !== following && (valueOf('lr', state) & ~1n) === following;
  return isCall ? course.forward(landing, breakpoints, inFrameOf(start, [following])) : landing;
}

function strideBackOver(session: Session, course: Course): Landing {
  const { subject, position, breakpoints } = session;
  const { start } = subject;
  const landing = course.backward(position, breakpoints, {
    time: position.index > 0 ? position.time : position.time - 1,
  });
  if (isCut(landing) || position.index > 0) return landing;
  const before = start.isa === 't32' ? [start.pc - 2n, start.pc - 4n] : [start.pc - 4n];
  const textAt = (address: bigint, state: State): string => {
    const target = course.guest.targetApart?.(address) ?? opcodeIn(subject, state, address);
    return target === undefined ? '' : assemblyAt(subject, target, address, state.isa, 0);
  };
  const calls = before.filter((address) =>
    /^bl(x|r\w*)?(eq|ne|cs|cc|mi|pl|vs|vc|hi|ls|ge|lt|gt|le)? /.test(textAt(address, start)),
  );
  const earlier = course.subjectAt(landing.time).start;
  const isReturn = /^(ret|br|bx|pop|ldm|ldr\w* pc|mov\w* pc)/.test(textAt(earlier.pc, earlier));
  return calls.length > 0 && isReturn && !before.includes(earlier.pc)
    ? course.backward(landing, breakpoints, inFrameOf(start, calls))
    : landing;
}

function repeated(session: Session, count: number, move: () => Landing): Line[] {
  session.level = 'instruction';
  for (let left = count; ;) {
    const landing = move();
    const reasons = session.arrive(landing);
    if (--left === 0 || isCut(landing) || landing.time === 0) return reasons;
  }
}

function forwards(session: Session, move: () => Line[]): Line[] {
  if (session.isAtEnd) return session.say(AT_END);
  const { timeline, time } = session;
  const reasons = move();
  if (session.moment.index > 0 || reasons.length > 0) return [...reasons, ...session.stopLines()];
  const ending = session.time === time + 1 ? timeline.replay({})!.ending : undefined;
  const stores =
    ending?.outcome === 'ok' ? ending.accesses?.filter(({ kind }) => kind === 'write') : undefined;
  const changes = stateChanges(
    timeline.subject.start,
    session.moment.state,
    { ...session.setting(), shapes: session.previousShapes },
    stores,
    'pc',
  );
  return [...atMost(changes, CHANGE_ROWS), ...session.stopLines()];
}

function backwards(session: Session, move: () => Line[]): Line[] {
  return session.isAtStart ? session.say(AT_START) : [...move(), ...session.stopLines()];
}

/** With one instruction, these go to either end of it. An ASL program has only statements to move by. */
function byInstruction(
  inCourse: (session: Session, course: Course, count: number) => Line[],
  alone: (session: Session) => Line[],
  inProgram: (session: Session, count: number) => Line[],
): Command['run'] {
  return (session, argument) => {
    const count = countOf(argument);
    if (session.course) return inCourse(session, session.course, count);
    return session.subject.isProgram ? inProgram(session, count) : alone(session);
  };
}

export const STRIDING: Command[] = [
  {
    names: ['stepi', 'si'],
    usage: '[N]',
    summary: 'run to the start of the next instruction',
    repeats: 'same',
    run: byInstruction(
      (session, course, count) =>
        forwards(session, () =>
          repeated(session, 1, () =>
            course.forward(session.position, session.breakpoints, { time: session.time + count }),
          ),
        ),
      continueOn,
      step,
    ),
  },
  {
    names: ['nexti', 'ni'],
    usage: '[N]',
    summary: 'the same, but if it is a call, run until that returns',
    repeats: 'same',
    run: byInstruction(
      (session, course, count) =>
        forwards(session, () => repeated(session, count, () => strideOver(session, course))),
      continueOn,
      next,
    ),
  },
  {
    names: ['reverse-stepi', 'rsi'],
    usage: '[N]',
    summary: 'undo one instruction',
    more: 'From within an instruction, it goes to the start of that one.',
    repeats: 'same',
    run: byInstruction(
      (session, course, count) => {
        const { position, breakpoints } = session;
        const time = Math.max(0, position.time - count + Math.sign(position.index));
        return backwards(session, () =>
          repeated(session, 1, () => course.backward(position, breakpoints, { time })),
        );
      },
      continueBack,
      back,
    ),
  },
  {
    names: ['reverse-nexti', 'rni'],
    usage: '[N]',
    summary: 'undo one instruction, or a whole call',
    repeats: 'same',
    run: byInstruction(
      (session, course, count) =>
        backwards(session, () => repeated(session, count, () => strideBackOver(session, course))),
      continueBack,
      back,
    ),
  },
];
