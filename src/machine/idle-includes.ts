/** An included definition that replaces nothing and that nothing uses is most likely misspelt, and would change no result. */
import { closestName } from '../parser/closest-name.js';
import { AslError } from '../parser/diagnostic.js';
import { withoutComments } from '../parser/dialect.js';
import { locate } from '../parser/source.js';
import { describeTypes, takes } from '../typing/calls/overload-set.js';
import { declaredNames, isUsers, type Entry, type Layer } from '../typing/layer.js';
import type { Library } from '../typing/library.js';
import { partDefinitions } from './layers.js';
import type { Machine } from './machine.js';

const MOST_NOTES = 5;

function argumentCount({ declaration }: Entry): number | undefined {
  return declaration.kind === 'function' ? declaration.args.length : undefined;
}

/** Of the list that `text` has at `start`, after any parameters. Undefined where there is none. */
function argumentsAt(text: string, start: number): number | undefined {
  const opening = /^(\{[^{}]*\})?[([]/.exec(text.slice(start, start + 200))?.[0];
  if (!opening) return undefined;
  let [depth, commas] = [1, 0];
  for (let at = start + opening.length; at < text.length; at++) {
    depth += '([{'.includes(text[at]) ? 1 : ')]}'.includes(text[at]) ? -1 : 0;
    if (depth === 0) return text.slice(start + opening.length, at).trim() === '' ? 0 : commas + 1;
    if (depth === 1 && text[at] === ',') commas++;
  }
  return undefined;
}

/** By its text alone, as parsing a whole release would take far too long. */
function isMentioned(texts: readonly string[], name: string, count: number | undefined): boolean {
  const pattern = new RegExp(`\\b${name.replace(/[._]/g, '[._]')}\\b`, 'g');
  const fits = (text: string, end: number): boolean =>
    count === undefined || (argumentsAt(text, end) ?? count) === count;
  return texts.some(
    (text) =>
      text.search(pattern) >= 0 &&
      [...withoutComments(text).matchAll(pattern)].some((found) =>
        fits(found.input, found.index + name.length),
      ),
  );
}

function loadedTexts({ spec, platform }: Machine): string[] {
  const sources = [
    ...spec.pages.flatMap(({ encodings, operation }) => [
      ...encodings.flatMap(({ decode }) => decode),
      ...operation,
    ]),
    ...[...spec.shared.flat(), ...platform.parts.flatMap(partDefinitions)].map(({ source }) => source),
  ];
  return [...sources.map(({ text }) => text), JSON.stringify(spec.registers).replaceAll('\\n', '\n')];
}

function complaint(entry: Entry, namesakes: readonly Entry[], others: readonly Layer[]): string {
  const { declaration } = entry;
  const similar = closestName(
    declaration.name,
    others.flatMap((layer) => [...layer.names()]),
  );
  const counts = [...new Set(namesakes.map(argumentCount))].sort().join(' or ');
  const hint =
    namesakes.length > 0
      ? `; it takes ${argumentCount(entry)} arguments, and the one that is loaded takes ${counts}`
      : similar
        ? `; a similar name is '${similar}'`
        : '';
  return `${placeOf(entry)}: '${declaration.name}' replaces nothing and is never used${hint}`;
}

/** Why the calls of a loaded function with as many arguments will not reach this one, if they will not. */
function mismatch(library: Library, entry: Entry, namesakes: readonly Entry[]): string | undefined {
  if (![entry, ...namesakes].every(({ declaration }) => declaration.kind === 'function')) return undefined;
  try {
    const [own, ...loaded] = [entry, ...namesakes].map((each) => library.callable(each));
    const alike = loaded.filter(({ args }) => takes(own, args));
    if (alike.length === 0)
      return `it takes ${describeTypes(own.args)}, and the one that is loaded takes ${describeTypes(loaded[0].args)}`;
    return own.parameters.length === 0 && alike.every(({ declaration }) => declaration.params?.length)
      ? `it has no parameter, so a call such as ${own.name}{N}(…) goes to the one that is loaded`
      : undefined;
  } catch (error) {
    // A signature that cannot be typed is reported where it is called.
    if (error instanceof AslError) return undefined;
    throw error;
  }
}

function placeOf({ declaration: { start }, source }: Entry): string {
  const { file, line } = locate({ source, start, end: start });
  return `${file}:${line}`;
}

/** Any other text that will run, such as a program. Where that is not known yet, only near misses are told. */
export type Callers = readonly string[] | 'unknown';

export function idleIncludeNotes(given: Machine, callers: Callers = []): string[] {
  if (!given.options.include?.length) return [];
  const machine = given.for(given.spec.isa);
  const { library } = machine.interpreter;
  const { layers } = library;
  const included = layers.slice(0, given.options.include.length).filter(isUsers);
  const others = layers.slice(included.length);
  const entries = included.toReversed().flatMap((layer) => layer.definitions().flatMap((parse) => parse()));
  const textOf = ({ source, declaration }: Entry): string =>
    source.text.slice(declaration.start, declaration.end);
  let loaded: string[] | undefined;
  const notes = entries.flatMap((entry) => {
    const { name } = entry.declaration;
    const own = argumentCount(entry);
    const namesakes = others.flatMap((layer) => layer.find(name));
    const isAlike = (other: Entry): boolean => own === undefined || (argumentCount(other) ?? own) === own;
    if (name === 'main') return [];
    const ownTexts = (): string[] => [
      ...entries.filter(({ declaration }) => declaration.name !== name).map(textOf),
      ...(callers === 'unknown' ? [] : callers),
    ];
    if (namesakes.some(isAlike)) {
      const why = mismatch(library, entry, namesakes.filter(isAlike));
      return why && !isMentioned(ownTexts(), name, own)
        ? `${placeOf(entry)}: '${name}' replaces nothing; ${why}`
        : [];
    }
    const texts = [...ownTexts(), ...(loaded ??= loadedTexts(machine))];
    const count = namesakes.length > 0 ? own : undefined;
    if (declaredNames(entry.declaration).some((each) => isMentioned(texts, each, count))) return [];
    const note = complaint(entry, namesakes, others);
    return callers === 'unknown' && !note.includes('; ') ? [] : [note];
  });
  const distinct = [...new Set(notes)].sort((a, b) => Number(b.includes('; ')) - Number(a.includes('; ')));
  const more = distinct.length - MOST_NOTES;
  return more > 1
    ? [
        ...distinct.slice(0, MOST_NOTES),
        `${more} more included definitions replace nothing and are never used`,
      ]
    : distinct;
}
