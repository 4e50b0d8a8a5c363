import type { Dialect } from './source.js';

const ASL1_SIGNS =
  /\bend\s*;|::|\b(?:let|var|config)\s+[\w(][\w\s,()-]{0,200}[:=]|\b(?:func|accessor)\s+\w+\s*[({]|\btype\s+\w+\s+(?:of|subtypes)\b|\bconstant\s+\w+\s*:|\bARBITRARY\b|\*:|\[\[|\w\{[^{}\n]{0,80}\}\(|\bprintln\b(?!\()|\bpragma\b/g;
const ASL0_SIGNS =
  /^[ \t]*(?:constant\s+)?(?:integer(?:\{[^}\n]{0,80}\})?|boolean|real|bit|bits\([^\n]{0,80}?\))\s+[A-Za-z_][\w.]*\s*[=;,([]|\bUNDEFINED\b|\bUNKNOWN\b|\bSEE\b|\bEOR\b|\w<[\w+*-]{1,40}(?::[\w+*-]{1,40})?>|\b[XZPV]\[\w+, ?\w+\]|^enumeration\b|\bAArch64\./gm;

const SAMPLE_LENGTH = 1 << 18;

/** Comments and strings become spaces, and everything keeps its offset. */
export function withoutComments(text: string): string {
  return text.replace(/\/\/[^\n]*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]+|\\.)*"?/g, (skipped) =>
    skipped.replace(/[^\n]/g, ' '),
  );
}

/** The dialect whose spellings the text has more of, or undefined where it shows neither. */
export function detectDialect(text: string): Dialect | undefined {
  const code = withoutComments(text.slice(0, SAMPLE_LENGTH));
  const asl1 = code.match(ASL1_SIGNS)?.length ?? 0;
  const asl0 = code.match(ASL0_SIGNS)?.length ?? 0;
  if (asl0 === asl1) return asl1 > 0 ? 'asl1' : undefined;
  return asl1 > asl0 ? 'asl1' : 'asl0';
}
