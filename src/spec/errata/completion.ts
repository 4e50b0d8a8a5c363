/** Guesses at what a cut line went on to say. They go only into drafts, which a person confirms. */
import { bracketChange } from '../damage/statements.js';

export interface Proposal {
  readonly lines: readonly string[];
  /** Where it comes from, and what else it might be. */
  readonly remarks: readonly string[];
}

export interface IntactLine {
  readonly text: string;
  readonly file: string;
}

const CLOSERS = new Map(Object.entries({ '(': ')', '[': ']', '{': '}' }));
const ALTERNATIVES_SHOWN = 4;

export function squeezed(text: string): string {
  return text.replace(/\s/g, '');
}

/** What `whole` has beyond its first `count` characters that are not spaces. */
function beyond(whole: string, count: number): string {
  let at = 0;
  for (let seen = 0; seen < count; at++) if (/\S/.test(whole[at])) seen++;
  return whole.slice(at);
}

/** The last letter before a cut is often only half there, and misread. */
export function fromIntact(cut: string, intact: readonly IntactLine[]): Proposal | undefined {
  for (const kept of [cut.trimEnd(), cut.trimEnd().slice(0, -1)]) {
    const start = squeezed(kept);
    const matches = intact.filter(({ text }) => squeezed(text).startsWith(start));
    const endings = [...new Set(matches.map(({ text }) => beyond(text, start.length).trimEnd()))];
    if (endings.length === 0) continue;
    const others = endings.slice(1, ALTERNATIVES_SHOWN).map((ending) => `Other pages go on: ${ending}`);
    return {
      lines: [/\s$/.test(kept) ? kept + endings[0].trimStart() : kept + endings[0]],
      remarks: [`Completed from ${matches[0].file}.`, ...others],
    };
  }
  return undefined;
}

/** `unused` are the likeliest names, since their uses went somewhere. */
export function fromScope(cut: string, names: readonly string[], unused: readonly string[]): Proposal {
  const stub = /[A-Za-z_]\w*$/.exec(cut.trimEnd())?.[0] ?? '';
  const lacksOperand = /[-+*,(:=&|[]$/.test(cut.trimEnd());
  const fitting =
    stub || lacksOperand ? [...new Set([...unused, ...names])].filter((name) => name.startsWith(stub)) : [];
  // A line is seldom cut just where a name ends, so one that is already whole is the least likely.
  const [likeliest = stub, ...others] = fitting.sort((a, b) => Number(a === stub) - Number(b === stub));
  let text = `${cut.trimEnd()}${lacksOperand && likeliest ? ' ' : ''}${likeliest.slice(stub.length)}`;
  const open: string[] = [];
  for (const character of text) {
    if (bracketChange(character) > 0) open.push(CLOSERS.get(character)!);
    else if (bracketChange(character) < 0) open.pop();
  }
  // Arguments tend to be declared in the order in which they are passed.
  if (/, \w+$/.test(text) && open.at(-1) === ')' && unused.includes(likeliest))
    for (const name of unused.slice(unused.indexOf(likeliest) + 1)) text += `, ${name}`;
  text += open.reverse().join('');
  const isHeader = /^\s*(els)?if\b/.test(text) && !/\bthen\b/.test(text);
  text += isHeader ? ' then' : /^\s*(for|while)\b|;$/.test(text) ? '' : ';';
  const remarks = [
    'Guessed from the names in scope; more than this may be lost.',
    ...(others.length > 0
      ? [`The last name could also be ${others.slice(0, ALTERNATIVES_SHOWN).join(', ')}.`]
      : []),
    ...(unused.length > 0 ? [`Never used on this page: ${unused.join(', ')}.`] : []),
  ];
  return { lines: [text], remarks };
}
