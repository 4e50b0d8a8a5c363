/** The letters after `print/` and `x/`. */
import { FLOAT_FORMATS, floatText, ieeeFormat, type FloatFormat } from '../../cases/floats/numbers.js';
import { hex } from '../../cases/state-json.js';
import { Bits } from '../../runtime/bits.js';
import type { Value } from '../../runtime/value.js';
import type { Session } from '../session.js';
import { addressText } from '../view/code.js';
import { valueText } from '../view/values.js';
import { refusal } from './command.js';

export const FORMAT_LETTERS = 'xdutfca';

/** `known` is the format in which the text at hand takes the value, if it takes it as a float at all. */
function asFloat(bits: Bits, known: FloatFormat | undefined): string {
  const value = BigInt(bits.value);
  const format = known?.width === bits.width ? known : ieeeFormat(bits.width);
  if (format) return floatText(value, format);
  if (bits.width === 8)
    return [FLOAT_FORMATS.e4m3, FLOAT_FORMATS.e5m2]
      .map((each) => `${floatText(value, each)} as ${each.name}`)
      .join(' or ');
  throw refusal(
    `no floating-point format has ${bits.width} bits`,
    'give the size of a lane, as in print/f z0.s',
  );
}

export function characterText(code: number): string {
  if (code > 126) return `\\x${code.toString(16)}`;
  return JSON.stringify(String.fromCharCode(code)).slice(1, -1).replace('\\u00', '\\x');
}

export function inFormat(session: Session, value: Value, letter: string, known?: FloatFormat): string {
  if (Array.isArray(value))
    return `[${value.map((item) => inFormat(session, item, letter, known)).join(', ')}]`;
  const isBits = value instanceof Bits;
  if (!isBits && typeof value !== 'number' && typeof value !== 'bigint') return valueText(value);
  const number = BigInt(isBits ? value.value : value);
  if (letter === 'f') return isBits ? asFloat(value, known) : `${number}.0`;
  if (letter === 'c')
    return `${BigInt.asUintN(8, number)} '${characterText(Number(BigInt.asUintN(8, number)))}'`;
  if (letter === 'a') return addressText(BigInt.asUintN(64, number), session.subject.symbols);
  if (letter === 'd' || letter === 'u')
    return String(isBits && letter === 'd' ? BigInt.asIntN(value.width, number) : number);
  const [sign, magnitude] = number < 0n ? ['-', -number] : ['', number];
  if (letter === 'x') return sign + hex(magnitude);
  return isBits ? `'${number.toString(2).padStart(value.width, '0')}'` : `${sign}0b${magnitude.toString(2)}`;
}
