/** `print` and `display`. */
import { ieeeFormat } from '../../cases/floats/numbers.js';
import { LANE_SIZES, type RegisterView } from '../../cases/settings.js';
import type { TypedValue } from '../../interp/interpreter.js';
import { Bits, fromInt } from '../../runtime/bits.js';
import type { Value } from '../../runtime/value.js';
import { BITS } from '../../typing/types.js';
import { readMemory } from '../engine/memory-view.js';
import { variablesOf } from '../engine/moment.js';
import { registerNamed, viewValue } from '../engine/names.js';
import { addressOf, castOf } from '../engine/places.js';
import { Probe } from '../engine/probe.js';
import type { Session } from '../session.js';
import { PLAIN, type Shape } from '../view/lanes.js';
import { counted, type Line } from '../view/text.js';
import {
  bitsLines,
  bitsText,
  laneLabel,
  registerLines,
  scalarLines,
  variableLines,
  type Setting,
} from '../view/values.js';
import { needed, refusal, type Command } from './command.js';
import { examine } from './examining.js';
import { FORMAT_LETTERS, inFormat } from './formats.js';

function lanesOfBits({ width, value }: Bits, { kind, elementSize }: Shape): Bits[] {
  const [step, size] = kind === 'vector' ? [elementSize, elementSize] : [elementSize / 8, 1];
  return Array.from({ length: width / step }, (_, i) => fromInt(size, BigInt(value) >> BigInt(i * step)));
}

interface Shown {
  readonly lines: Line[];
  readonly result: TypedValue;
}

/** Names such as `$d2` are those of floating-point registers. */
const FLOAT_VIEW = /^[hsd]\d+$/i;

function wholeLines(
  session: Session,
  name: string,
  bits: Bits,
  view: RegisterView,
  isForced: boolean,
  setting: Setting,
): Line[] {
  const usual = setting.shapes.ofRegister(view.register, view.register.get(session.moment.state));
  const format =
    usual.format?.width === bits.width
      ? usual.format
      : isForced && FLOAT_VIEW.test(name)
        ? ieeeFormat(bits.width)
        : undefined;
  if (format) return bitsLines(name, bits, { kind: 'plain', elementSize: bits.width, format }, setting);
  if (view.width === undefined && !/^p\d/.test(name))
    return registerLines(view.register, view.register.get(session.moment.state), setting);
  const hasLanes = usual.kind === 'predicate' || usual.kind === 'counter' || /^v/i.test(name);
  return bitsLines(
    name,
    bits,
    view.isCounter ? { ...usual, kind: 'counter' } : hasLanes ? usual : PLAIN,
    setting,
  );
}

/** A register or a bitvector variable by name, with `.h` for its lanes or `.h[3]` for one. Else undefined. */
function named(
  session: Session,
  text: string,
  letter: string | undefined,
  setting: Setting,
): Shown | undefined {
  const { subject, moment, frame } = session;
  const [, forced, name, suffix, index] =
    /^(\$?)(za\[\d+\]|\w+_el\d+\.\w+|\w+)(?:\.([bhsdq])(?:\[(.+)\])?)?$/.exec(text) ?? [];
  if (name === undefined) return undefined;
  const variable = forced || !frame ? undefined : variablesOf(frame).find((each) => each.name === name);
  const isTaken = variable || (!forced && subject.interpreter.library.has(name) && !/_EL\d/.test(name));
  const view = isTaken ? undefined : registerNamed(name, moment.state);
  const bits = view ? viewValue(view, moment.state) : variable && frame!.values[variable.slot];
  if (!(bits instanceof Bits) || (variable && !suffix && letter !== 'f')) return undefined;
  if (view && bits.width === 0) throw refusal(`${name} does not exist when svl is ${moment.state.svl}`);
  const of = (lines: Line[], value = bits): Shown => ({ lines, result: { type: BITS, value } });
  const usual = view
    ? setting.shapes.ofRegister(view.register, view.register.get(moment.state))
    : setting.shapes.ofVariable(name, bits, frame?.callee);
  const formatted = (label: string, value: Value): Line[] =>
    scalarLines(label, inFormat(session, value, letter!, usual.format), setting);
  const isPredicate = usual.kind === 'predicate' || usual.kind === 'counter';
  const elementSize = suffix
    ? LANE_SIZES.get(suffix)!
    : letter === 'f' && bits.width > 64
      ? usual.format?.width
      : undefined;
  if (!elementSize)
    return of(
      letter ? formatted(name, bits) : wholeLines(session, name, bits, view!, forced !== '', setting),
    );
  const format = usual.format?.width === elementSize ? usual.format : undefined;
  const shape: Shape = { kind: isPredicate ? 'predicate' : 'vector', elementSize, format };
  if (bits.width % (elementSize / (isPredicate ? 8 : 1)) !== 0)
    throw refusal(`${name} has ${counted(bits.width, 'bit')}, which is no whole number of .${suffix} lanes`);
  const lanes = lanesOfBits(bits, shape);
  if (index === undefined)
    return of(letter ? formatted(laneLabel(name, shape), lanes) : bitsLines(name, bits, shape, setting));
  const lane = lanes[Number(addressOf(subject, index, moment, frame))];
  if (!lane) throw refusal(`${laneLabel(name, shape)} has lanes 0 to ${lanes.length - 1}`);
  return of(letter ? formatted(text, lane) : scalarLines(text, bitsText(lane, format), setting), lane);
}

function splitFormat(argument: string): [string | undefined, string] {
  const [, letter, text] = /^(?:\/(\S*)\s*)?(.*?);?$/.exec(argument)!;
  if (letter !== undefined && (letter.length !== 1 || !FORMAT_LETTERS.includes(letter)))
    throw refusal(
      `there is no format /${letter}`,
      'the formats are /x, /d, /u, /t, /f, /c and /a; z0.h shows lanes',
    );
  return [letter, needed(text, 'an expression', 'print UInt(Rn) + 1')];
}

/** gdb's `*(int *) ADDRESS`. With no type, `*` takes an int. */
function pointedAt({ subject, moment, frame }: Session, text: string): TypedValue {
  const { address, size } = castOf(text) ?? { address: text.slice(1), size: 4 };
  return {
    type: BITS,
    value: fromInt(
      8 * size,
      readMemory(subject, moment.state, addressOf(subject, address, moment, frame), size),
    ),
  };
}

function shown(session: Session, argument: string, setting: Setting, probe?: Probe): Shown {
  const [letter, text] = splitFormat(argument);
  const byName = named(session, text, letter, setting);
  if (byName) return byName;
  const result = text.startsWith('*')
    ? pointedAt(session, text)
    : (probe ?? new Probe(session.subject, text)).value(session.moment, session.frame);
  const { value, type } = result;
  return {
    result,
    lines: letter
      ? scalarLines(text, inFormat(session, value, letter), setting)
      : variableLines(text, value, type, setting),
  };
}

function display(session: Session, argument: string): Line[] {
  if (argument === '') return listDisplays(session);
  if (/^\/\d*[bhwg]?[is]|^\/\d/.test(argument))
    return keepShowing(session, argument, argument, () => examine(session, argument));
  const [, text] = splitFormat(argument);
  const probe = new Probe(session.subject, text);
  if (!registerNamed(text, session.moment.state) && !text.startsWith('*')) probe.freeNames(session.frame);
  return keepShowing(
    session,
    argument,
    text,
    () => shown(session, argument, session.setting(4, 16), probe).lines,
  );
}

function keepShowing(session: Session, argument: string, text: string, show: () => Line[]): Line[] {
  const number = ++session.displaysMade;
  session.displays.set(number, { text: argument, show });
  const lines = session.displayLines(number);
  return lines.length > 0 ? lines : session.say(`${number}: ${text} will be shown wherever it is in scope`);
}

export function listDisplays(session: Session): Line[] {
  const texts = [...session.displays].map(([number, { text }]) => `${number}: ${text}`);
  return (texts.length > 0 ? texts : ['Nothing is displayed.']).flatMap((text) => session.say(text));
}

function undisplay({ displays }: Session, argument: string): Line[] {
  const numbers = argument === '' ? [...displays.keys()] : argument.split(/[\s,]+/).map(Number);
  if (!numbers.every((number) => displays.has(number)))
    throw refusal(`there is no display ${argument}`, 'display lists them');
  numbers.forEach((number) => displays.delete(number));
  return [];
}

function print(session: Session, argument: string): Line[] {
  const { printed } = session.subject.rig;
  const { lines, result } = shown(
    session,
    argument === '' && printed.length > 0 ? '$' : argument,
    session.setting(0, Infinity),
  );
  printed.push(result);
  return session.numbersValues ? lines.with(0, [...lines[0], [`  $${printed.length}`, 'faint']]) : lines;
}

export const PRINTING: Command[] = [
  {
    names: ['print', 'p', 'inspect'],
    usage: '[/F] EXPR',
    summary: 'evaluate any ASL expression here; it changes nothing',
    more: 'A name that no variable has may be a register: x0, w1, pn8, za[3], nzcv. NAME.h shows a register or variable by lanes, and NAME.h[3] one lane. /x, /d, /u and /t show hexadecimal, signed, unsigned and binary, /f a float, /c a character and /a an address. $1 is the first value that was printed, $2 the second and $ the latest.',
    run: print,
  },
  { names: ['display'], usage: '[EXPR]', summary: 'print it at every stop', run: display },
  { names: ['undisplay'], usage: '[N...]', summary: 'stop printing it', run: undisplay },
];
