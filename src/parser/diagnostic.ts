import { locate, type Site } from './source.js';

/**
 * - `input`: a file, option or case that cannot be used.
 * - `syntax`, `type`: ASL that is wrong as written.
 * - `runtime`: ASL that failed as it ran.
 * - `limit`: one of the adjustable limits was passed.
 * - `unsupported`: the ASL needs something that is not loaded or not modelled.
 */
export type ErrorKind = 'input' | 'syntax' | 'type' | 'runtime' | 'limit' | 'unsupported';

/** One active ASL call: `callee` was called from `site`. */
export interface CallRecord {
  readonly callee: string;
  readonly site: Site;
}

export interface ErrorDetails {
  readonly site?: Site;
  /** What the user can do about it. */
  readonly advice?: string;
  /** Innermost first. */
  readonly calls?: readonly CallRecord[];
  /** The name that no layer defines, if that is the cause. */
  readonly missing?: string;
  /** The rule of the ASL Reference that is broken, such as `TypingRule.SFor`. */
  readonly rule?: string;
}

/** Every failure that is the input's and not this program's. `report()` gives it in full. */
export class AslError extends Error {
  override readonly name = 'AslError';

  constructor(
    readonly kind: ErrorKind,
    message: string,
    readonly details: ErrorDetails = {},
  ) {
    super(message);
  }

  /** The place and cause on one line, then the advice. */
  summary(): string {
    const { site, advice } = this.details;
    return `${site ? `${placeOf(site)}: ` : ''}${this.message}${advice ? `; ${advice}` : ''}`;
  }

  /** The cause, the line with a caret, the ASL call stack and the way out. */
  report(heading = HEADINGS[this.kind]): string {
    const { site, advice, rule, calls = [] } = this.details;
    return [
      `${heading}: ${printable(this.message)}`,
      ...(site ? excerpt(site) : []),
      ...describeCalls(calls),
      ...(advice ? [`  help: ${printable(advice)}`] : []),
      ...(rule ? [`  rule: ${rule}`] : []),
    ].join('\n');
  }
}

const HEADINGS: Record<ErrorKind, string> = {
  input: 'error',
  syntax: 'syntax error',
  type: 'type error',
  runtime: 'runtime error',
  limit: 'limit exceeded',
  unsupported: 'unsupported',
};
const EXCERPT_WIDTH = 160;
const CALLS_SHOWN = 12;

/** Makes text safe for a terminal: control and direction characters become visible escapes. */
export function printable(text: string): string {
  return text.replace(
    /[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u{${character.charCodeAt(0).toString(16)}}`,
  );
}

export function placeOf(site: Site): string {
  const { file, line, column } = locate(site);
  return printable(`${file}:${line}:${column}`);
}

/** The lines that show a site: its place, its text and a caret. */
export function excerpt(site: Site): string[] {
  const { line, column, text, mended } = locate(site);
  const from = text.length > EXCERPT_WIDTH ? Math.max(0, column - 1 - EXCERPT_WIDTH / 2) : 0;
  const shown = (start: number, end: number): string =>
    printable(text.slice(start, end)).replace(/\t/g, '    ');
  const stop = from + EXCERPT_WIDTH;
  const marked = shown(column - 1, Math.min(stop, column - 1 + site.end - site.start));
  const gutter = ' '.repeat(String(line).length);
  return [
    `${gutter}--> ${placeOf(site)}`,
    `${line} | ${shown(from, stop)}${mended ? '   (mended by errata)' : ''}`,
    `${gutter} | ${' '.repeat(shown(from, column - 1).length)}${'^'.repeat(Math.max(1, marked.length))}`,
  ];
}

export function describeCalls(calls: readonly CallRecord[]): string[] {
  const describe = ({ callee, site }: CallRecord): string => `  in ${callee}, called at ${placeOf(site)}`;
  if (calls.length <= CALLS_SHOWN) return calls.map(describe);
  const half = CALLS_SHOWN / 2;
  return [
    ...calls.slice(0, half).map(describe),
    `  … ${calls.length - CALLS_SHOWN} more calls`,
    ...calls.slice(-half).map(describe),
  ];
}

export function limitError(limit: string, value: number, what: string, site?: Site): AslError {
  return new AslError('limit', `${what} (limit '${limit}' is ${value})`, {
    site,
    advice: `raise it with --limit ${limit}=N`,
  });
}
