/** Finds a library's definitions and their names without parsing it, so that each is parsed only if reached. */
import { withoutComments } from './dialect.js';
import type { Source } from './source.js';

export interface Definition {
  /** The names that it declares, an enumeration's labels included. */
  readonly names: readonly string[];
  readonly source: Source;
}

const ASL1_HEAD =
  /^(?:(?:pure|readonly|noreturn|impdef|implementation)\s+)*(?:func|accessor|type|var|let|constant|config)\s+(\w+(?:\s*,\s*\w+)*)/;
const ASL0_CONTINUATION = /^[)\]{}]/;
const NAME = /[A-Za-z_][\w.]*/g;

/** A definition begins in the first column, and takes the comment lines directly above it. */
export function outline(source: Source): Definition[] {
  const lines = source.text.split('\n');
  const code = withoutComments(source.text).split('\n');
  const heads = code.flatMap((line, i) => (beginsDefinition(line, source) ? [i] : []));
  const starts = heads.map((head, i) => {
    let start = head;
    while (start > 0 && /^\s*\/\//.test(lines[start - 1])) start--;
    // Whatever precedes the first head is parsed with it, so that no text is passed over.
    return i === 0 && code.slice(0, start).join('').trim() !== '' ? 0 : start;
  });
  return heads.map((head, i) => {
    const start = starts[i];
    let end = starts[i + 1] ?? lines.length;
    while (end > head + 1 && /^\s*(\/\/.*)?$/.test(lines[end - 1])) end--;
    const body = code.slice(head, end).join('\n');
    return {
      names: source.dialect === 'asl1' ? asl1Names(body) : asl0Names(body),
      source: {
        file: source.file,
        dialect: source.dialect,
        ...(source.older && { older: true }),
        text: lines.slice(start, end).join('\n'),
        firstLine: (source.firstLine ?? 1) + start,
        origins: source.origins?.slice(start, end),
      },
    };
  });
}

function beginsDefinition(line: string, { dialect }: Source): boolean {
  return dialect === 'asl1' ? ASL1_HEAD.test(line) : /^\S/.test(line) && !ASL0_CONTINUATION.test(line);
}

function namesIn(text: string | undefined): string[] {
  return (text?.match(NAME) ?? []).map((name) => name.replace('.', '_'));
}

function asl1Names(code: string): string[] {
  const labels = /^type\s+\w+\s+of\s+enumeration\s*\{([^}]*)/.exec(code)?.[1];
  return [...namesIn(ASL1_HEAD.exec(code)?.[1]), ...namesIn(labels)];
}

function asl0Names(code: string): string[] {
  if (/^enumeration\s/.test(code)) return namesIn(code).slice(1);
  const typeName = /^type\s+([\w.]+)/.exec(code)?.[1];
  if (typeName) return namesIn(typeName);
  // With the brackets gone, each declared name is the last one before its '=', ',' or ';'.
  let flat = '';
  let depth = 0;
  for (const character of code) {
    if ('([{'.includes(character)) depth++;
    else if (')]}'.includes(character)) depth--;
    else if (depth === 0 && (character === ';' || (character === '\n' && /\w/.test(flat)))) break;
    flat += depth === 0 && !')]}'.includes(character) ? character : ' ';
  }
  const head = flat.split(/\b(?:return|assert|if)\b/)[0];
  return head.split(',').flatMap((declarator) => namesIn(declarator.split('=')[0]).slice(-1));
}
