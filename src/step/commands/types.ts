/** `ptype` and `whatis`. */
import { Bits } from '../../runtime/bits.js';
import { RecordValue, type Value } from '../../runtime/value.js';
import { describeType, type Type } from '../../typing/types.js';
import { variablesOf } from '../engine/moment.js';
import { Probe } from '../engine/probe.js';
import type { Session } from '../session.js';
import { highlight } from '../view/listing.js';
import type { Line } from '../view/text.js';
import { needed, type Command } from './command.js';

/** A width or a length may depend on what has run, so the value supplies those. */
function typeText(type: Type, value: Value | undefined): string {
  if (value instanceof Bits) return `bits(${value.width})`;
  if (type.kind === 'array' && Array.isArray(value))
    return `array [[${value.length}]] of ${typeText(type.element, value[0])}`;
  if (type.kind === 'tuple' && Array.isArray(value))
    return `(${type.items.map((item, i) => typeText(item, value[i])).join(', ')})`;
  return describeType(type);
}

function memberLines(session: Session, type: Type, value: Value): Line[] {
  if (type.kind === 'enumeration') return session.say(`  {${type.labels.join(', ')}}`);
  if (type.kind !== 'record' || !(value instanceof RecordValue)) return [];
  return value.shape.fieldNames.map((name, i) => [`  ${name}: ${typeText(type.fields[i], value.fields[i])}`]);
}

/** The declarations of a type, or the headings of a function's overloads, from the first layer that has them. */
function declarationLines({ subject, frame }: Session, name: string): Line[] {
  if (frame && variablesOf(frame).some((variable) => variable.name === name)) return [];
  const entries = subject.interpreter.library.layers
    .map((layer) => layer.find(name.replace('.', '_')))
    .find(({ length }) => length > 0);
  const texts = (entries ?? []).flatMap(({ source, declaration: { kind, start, end } }) => {
    const text = source.text.slice(start, end);
    return kind === 'global' ? [] : kind === 'function' ? text.split(/\s+begin\b|(?<=[^,(])\n/)[0] : text;
  });
  return [...new Set(texts)].flatMap(highlight);
}

function describe(session: Session, argument: string, inFull: boolean): Line[] {
  const declared = declarationLines(
    session,
    needed(argument, 'an expression, a type or a function', 'ptype result'),
  );
  if (declared.length > 0) return declared;
  const { type, value } = new Probe(session.subject, argument).value(session.moment, session.frame);
  return [
    ...session.say(`type = ${typeText(type, value)}`),
    ...(inFull ? memberLines(session, type, value) : []),
  ];
}

export const TYPES: Command[] = [
  {
    names: ['ptype', 'pt'],
    usage: 'EXPR',
    summary: "show its type in full, or a type's or a function's declaration",
    run: (session, argument) => describe(session, argument, true),
  },
  {
    names: ['whatis'],
    usage: 'EXPR',
    summary: 'name its type',
    run: (session, argument) => describe(session, argument, false),
  },
];
