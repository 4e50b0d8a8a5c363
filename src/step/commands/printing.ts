/** `print`, `display` and `x`. */
import { LANE_SIZES, findView } from '../../cases/settings.js';
import { hex } from '../../cases/state-json.js';
import { Bits, fromInt } from '../../runtime/bits.js';
import type { Value } from '../../runtime/value.js';
import { variablesOf } from '../engine/moment.js';
import { addressOf } from '../engine/places.js';
import { Probe, viewValue } from '../engine/probe.js';
import type { Session } from '../session.js';
import { PLAIN, type Shape } from '../view/lanes.js';
import { counted, type Line } from '../view/text.js';
import {
  bitsLines,
  laneLabel,
  registerLines,
  scalarLines,
  valueText,
  variableLines,
  type Setting,
} from '../view/values.js';
import { needed, refusal, type Command } from './command.js';

const BYTES_EXAMINED = 1 << 16;
const UNITS = new Map(Object.entries({ b: 1, h: 2, w: 4, g: 8 }));

function inFormat(value: Value, format: string): string {
  if (Array.isArray(value)) return `[${value.map((item) => inFormat(item, format)).join(', ')}]`;
  const isBits = value instanceof Bits;
  if (!isBits && typeof value !== 'number' && typeof value !== 'bigint') return valueText(value);
  const number = BigInt(isBits ? value.value : value);
  if (format === 'd' || format === 'u')
    return String(isBits && format === 'd' ? BigInt.asIntN(value.width, number) : number);
  const [sign, magnitude] = number < 0n ? ['-', -number] : ['', number];
  if (format === 'x') return sign + hex(magnitude);
  return isBits ? `'${number.toString(2).padStart(value.width, '0')}'` : `${sign}0b${magnitude.toString(2)}`;
}

function lanesOfBits({ width, value }: Bits, { kind, elementSize }: Shape): Bits[] {
  const [step, size] = kind === 'vector' ? [elementSize, elementSize] : [elementSize / 8, 1];
  return Array.from({ length: width / step }, (_, i) => fromInt(size, BigInt(value) >> BigInt(i * step)));
}

/** A register or a bitvector variable by name, with `.h` for its lanes or `.h[3]` for one. Else undefined. */
function namedLines(
  session: Session,
  text: string,
  format: string | undefined,
  setting: Setting,
): Line[] | undefined {
  const { subject, moment, frame } = session;
  const [, forced, name, suffix, index] =
    /^(\$?)(za\[\d+\]|\w+)(?:\.([bhsdq])(?:\[(.+)\])?)?$/.exec(text) ?? [];
  if (name === undefined) return undefined;
  const variable = forced || !frame ? undefined : variablesOf(frame).find((each) => each.name === name);
  const isTaken = variable || (!forced && subject.interpreter.library.has(name));
  const view = isTaken ? undefined : findView(name.toLowerCase());
  const bits = view ? viewValue(view, moment.state) : variable && frame!.values[variable.slot];
  if (!(bits instanceof Bits) || (variable && !suffix)) return undefined;
  if (view && bits.width === 0) throw refusal(`${name} does not exist when svl is ${moment.state.svl}`);
  if (view && view.width === undefined && !suffix && !format && !/^p\d/.test(name))
    return registerLines(view.register, view.register.get(moment.state), setting);
  const usual = view
    ? setting.shapes.ofRegister(view.register)
    : setting.shapes.ofVariable(name, bits, frame?.callee);
  const isPredicate = usual.kind === 'predicate' || usual.kind === 'counter';
  if (!suffix) {
    if (format) return scalarLines(name, inFormat(bits, format), setting);
    return bitsLines(
      name,
      bits,
      view?.isCounter ? { ...usual, kind: 'counter' } : isPredicate || /^v/i.test(name) ? usual : PLAIN,
      setting,
    );
  }
  const shape: Shape = { kind: isPredicate ? 'predicate' : 'vector', elementSize: LANE_SIZES.get(suffix)! };
  if (bits.width % (shape.elementSize / (isPredicate ? 8 : 1)) !== 0)
    throw refusal(`${name} has ${counted(bits.width, 'bit')}, which is no whole number of .${suffix} lanes`);
  if (index === undefined && !format) return bitsLines(name, bits, shape, setting);
  const lanes = lanesOfBits(bits, shape);
  if (index === undefined) return scalarLines(laneLabel(name, shape), inFormat(lanes, format!), setting);
  const lane = lanes[Number(addressOf(subject, index, moment, frame))];
  if (!lane) throw refusal(`${laneLabel(name, shape)} has lanes 0 to ${lanes.length - 1}`);
  return scalarLines(text, format ? inFormat(lane, format) : valueText(lane), setting);
}

function splitFormat(argument: string): [string | undefined, string] {
  const [, format, text] = /^(?:\/(\S*)\s*)?(.*?);?$/.exec(argument)!;
  if (format !== undefined && !/^[xdut]$/.test(format))
    throw refusal(`there is no format /${format}`, 'the formats are /x, /d, /u and /t; z0.h shows lanes');
  return [format, needed(text, 'an expression', 'print UInt(Rn) + 1')];
}

function printLines(session: Session, argument: string, setting: Setting, probe?: Probe): Line[] {
  const [format, text] = splitFormat(argument);
  const named = namedLines(session, text, format, setting);
  if (named) return named;
  const { value, type } = (probe ?? new Probe(session.subject, text)).value(session.moment, session.frame);
  return format
    ? scalarLines(text, inFormat(value, format), setting)
    : variableLines(text, value, type, setting);
}

function display(session: Session, argument: string): Line[] {
  if (argument === '') return listDisplays(session);
  const [, text] = splitFormat(argument);
  const probe = new Probe(session.subject, text);
  probe.freeNames(session.frame);
  const number = ++session.displaysMade;
  session.displays.set(number, {
    text: argument,
    show: () => printLines(session, argument, session.setting(4, 16), probe),
  });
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

function examine(session: Session, argument: string): Line[] {
  const { subject, moment, frame } = session;
  const [, count, letters = '', text, trailing] =
    /^(?:\/(\d*)(\S*)\s*)?(.*?)(?:(?:\s*,\s*|(?<=[\w\])>])\s+)(\d+))?$/.exec(argument)!;
  if (/[^xdutbhwg]/.test(letters))
    throw refusal(`there is no format /${letters}`, 'for example x/32xb, x/8dh, x/4xw or x/2xg');
  const unit = UNITS.get(letters.match(/[bhwg]/)?.[0] ?? 'b')!;
  const format = letters.match(/[dut]/)?.[0];
  const size = unit * Number(count || trailing || 16 / unit);
  if (size > BYTES_EXAMINED) throw refusal(`x shows at most ${BYTES_EXAMINED} bytes at once`);
  const start =
    (text === '' ? session.examined : undefined) ??
    addressOf(subject, needed(text, 'an address', 'x/32 0x1000'), moment, frame);
  session.examined = BigInt.asUintN(64, start + BigInt(size));
  const perRow = format === 't' ? Math.max(4, unit) : format && unit === 1 ? 8 : 16;
  const rows: Line[] = [];
  for (let offset = 0; offset < size; offset += perRow) {
    const address = BigInt.asUintN(64, start + BigInt(offset));
    const cells = Array.from({ length: Math.min(perRow, size - offset) / unit }, (_, i) => {
      const bits = fromInt(
        8 * unit,
        moment.state.memory.read(BigInt.asUintN(64, address + BigInt(i * unit)), unit),
      );
      return format ? inFormat(bits, format) : valueText(bits).slice(2);
    });
    rows.push([[`${hex(address)}  `, 'faint'], cells.join(' ')]);
  }
  return rows;
}

export const PRINTING: Command[] = [
  {
    names: ['print', 'p', 'inspect'],
    usage: '[/xdut] EXPR',
    summary: 'evaluate any ASL expression here; it changes nothing',
    more: 'A name that no variable has may be a register: x0, w1, pn8, za[3], nzcv. NAME.h shows a register or variable by lanes, and NAME.h[3] one lane. /x, /d, /u and /t show hexadecimal, signed, unsigned and binary.',
    run: (session, argument) => printLines(session, argument, session.setting(0, Infinity)),
  },
  { names: ['display'], usage: '[EXPR]', summary: 'print it at every stop', run: display },
  { names: ['undisplay'], usage: '[N...]', summary: 'stop printing it', run: undisplay },
  {
    names: ['x'],
    usage: '[/NFU] ADDRESS',
    summary: 'show memory, as in x/32 0x1000 or x/4xw addr',
    more: 'N is a count of units, F is x, d, u or t, and U is b, h, w or g for 1, 2, 4 or 8 bytes.',
    repeats: 'bare',
    run: examine,
  },
];
