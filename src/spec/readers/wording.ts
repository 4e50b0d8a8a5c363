/** How the lines of a page are recognised, in the layouts of Arm's site, its PDFs and their conversions. */
import { withoutComments } from '../../parser/dialect.js';

export type Section = 'decode' | 'shared' | 'operation' | 'other';

const HEADINGS: [Section, RegExp][] = [
  ['shared', /^(shared decode( for all encodings)?|post-?decode|decode for all encodings)$/i],
  ['decode', /^decode( pseudocode| for (this|all variants of this) encoding)?$/i],
  ['operation', /^(operation( pseudocode| for all encodings)?|execute|execution)$/i],
  ['other', /^(assembler symbols|operational (information|notes)|alias conditions|operands)$/i],
  ['other', /^((encoding )?constraints|notes for all encodings)$/i],
];

export function sectionHeadedBy(text: string): Section | undefined {
  const words =
    /^[#*_\s]*([a-z][a-z -]{1,50}?)(?: ?\([^()]*\)?)?[:*_\s]*$/i.exec(text.slice(0, 300))?.[1] ?? '';
  return HEADINGS.find(([, pattern]) => pattern.test(words))?.[0];
}

/** A label over code that is shown, and is not meant to run. */
export function labelsAside(text: string): boolean {
  const words = text.match(/[a-z]+/gi) ?? [];
  const telling =
    /^(examples?|usage|old(er)?|previous(ly)?|original|before|was|wrong|deprecated|history|changelog)$/i;
  return words.length <= 4 && words.some((word) => telling.test(word));
}

const FURNITURE = new RegExp(
  [
    /^(page )?(\d{1,5}|[A-Z]\d{1,2}-\d{1,5})( (of|\/) \d+)?$|^[-–] \d+ [-–]$|^[-=_*]{3,}$|^<!--.*-->$|^-+ ?page\b.*-$/,
    /^(\S+ ){0,4}copyright\b.*(©|\(c\)|\barm\b)|all rights reserved|\bnon-confidential\b/,
    /^internal version only|build timestamp|^(\S+ ){0,2}(arm )?ddi ?0\d{3}|^id\d{6}\b|^\(?continued\)?$/,
    /^(a64 -- )?(a64|base|simd&fp|sve|sme) instruction(s| set)\b|\bpage \d+( of \d+)?$/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'i',
);

/** A running head, a foot or a page number. */
export function isFurniture(text: string): boolean {
  const words = text.trim().replace(/\s+/g, ' ');
  return !words.includes('//') && !words.endsWith(';') && FURNITURE.test(words);
}

/** Such as `LDR (immediate)`, `B.cond` or `LDADD, LDADDA`. */
export function isTitle(text: string): boolean {
  return /^[A-Z][A-Z0-9]*(\.cond|<\w+>)?(,? [A-Z][A-Z0-9]*)*( \([\w ,&/.+-]+\))?$/.test(text);
}

/** An assembler template. */
export function isTemplate(text: string): boolean {
  return (
    /^[A-Z][A-Z0-9]*(\{2\}|\.?<\w+>)?(\s+([^a-z(\s]|\(<)[^;=]*)?$/.test(text.trim()) && !isSentence(text)
  );
}

export function isSentence(text: string): boolean {
  return /^\s*[A-Z][\w.&-]*,?( [\w'-]+,?){4}/.test(text) && !/[;=]/.test(text);
}

const CODE = new RegExp(
  [
    /^(els)?if\b.*(\bthen$|[=!]=|\w\(|&&)|^for \w+ =|^case .* of$|^(else|otherwise|repeat)$|^when '/,
    /^(constant )?(integer|boolean|real|bit|bits\(.*\)) \w+ ?[=;]|^constant (integer|boolean|bits)\b/,
    /^(let|var) \w+ ?[:=]|^[\w.]+(\[.*\]|<.*>)? = \S|^(\S+ ){0,2}\S+;$|(\w\(.*\)| = .*|UNDEFINED);$/,
  ]
    .map(({ source }) => source)
    .join('|'),
);

/** Whether a line that nothing marks as code is surely ASL. */
export function looksLikeCode(text: string): boolean {
  const code = withoutComments(text.slice(0, 400)).trim();
  return /^\s*\/[/*]/.test(text) || (CODE.test(code) && !isSentence(code.split(/[;=]/)[0]));
}

/** Whether code defines functions or types, as a library or a program does and a page never does. */
export function holdsDefinitions(code: string): boolean {
  return /^((pure|readonly|impdef) )*(func|accessor|type|enumeration) \w|^(\w+|bits\(.*?\)|\(.*?\)) [\w.]+[([].*[)\]]\s*\n\s+\S/m.test(
    withoutComments(code).replace(/^(if|elsif|for|while|when|case|assert|return)\b.*|^.* = .*/gm, ';'),
  );
}

/** Tells a paste of decode and Operation from a program or a library, as an `.asl` file may be any of them. */
export function isPastedPage(text: string): boolean {
  const actsAtTop = /^(if|for|case)\b|^[XZPV][[{].* = |^Check\w+\(\);/m.test(withoutComments(text));
  return actsAtTop && !holdsDefinitions(text);
}
