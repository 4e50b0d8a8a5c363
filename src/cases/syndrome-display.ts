/** The syndrome of an exception, field by field. */
import type { DecodedField, TakenException } from '../machine/system/syndrome.js';
import { hex } from './state-json.js';

function shownValue({ width, value }: DecodedField): string {
  return width === 1 ? String(value) : hex(value);
}

/** Fields that are zero share the last line, but for those that say what happened. */
export function fieldLines(fields: readonly DecodedField[]): string[] {
  const tells = ({ name, value }: DecodedField): boolean =>
    value !== 0n || /^(EC|[DI]FSC|WnR|Direction|Op\d|CR[nm]|Rt|imm16)$/.test(name);
  const told = fields.filter(tells);
  const [nameWidth, valueWidth] = [told.map(({ name }) => name), told.map(shownValue)].map((texts) =>
    Math.max(0, ...texts.map(({ length }) => length)),
  );
  const zero = fields.filter((field) => !tells(field)).map(({ name }) => name);
  return [
    ...told.map((field) =>
      `${field.name.padEnd(nameWidth)}  ${shownValue(field).padEnd(valueWidth)}  ${field.meaning ?? ''}`.trimEnd(),
    ),
    ...(zero.length > 0 ? [`zero: ${zero.join(', ')}`] : []),
  ];
}

export function syndromeLines(exception: TakenException): string[] {
  const { el, esr, far } = exception;
  return [
    `ESR_EL${el} = ${hex(esr)}${far === undefined ? '' : `, FAR_EL${el} = ${hex(far)}`}`,
    ...fieldLines(exception.fields()).map((line) => `  ${line}`),
  ];
}
