/** Takes out of Markdown and text what a reader of the rendered page would not see, or would see struck out. */
import type { Line } from './blocks.js';

const COMMENT = /(?<!`)<!--[^]*?-->/g;
const STRUCK =
  /<(del|s|strike)(?:\s[^<>]*)?>(?:(?!<\1[\s>])[^]){0,20000}?<\/\1>|(?<!~)~~(?!~)[^~\n]+~~(?!~)/gi;
const UNSHOWN = /<(script|style|template)\b[^<>]*>[^]{0,20000}?<\/\1>/gi;
const HIDING = /<(\w+)\s[^<>]{0,400}?(?:\bhidden(?=[\s>=])|display: ?none|line-through)[^<>]{0,400}>/gi;
const WRAPPERS = 'div|section|article|main|details|summary|center|blockquote|figure|body|html';
const LEADING_WRAPPERS = new RegExp(`^ *(?:</?(?:${WRAPPERS})(?:\\s[^<>]*)?>)+`, 'i');
const TRAILING_WRAPPERS = new RegExp(`</(?:${WRAPPERS})>(?= *(?:</|$))`, 'gi');

type Range = readonly [start: number, end: number];

function rangesOf(text: string, pattern: RegExp): Range[] {
  return [...text.matchAll(pattern)].map(({ index, 0: found }) => [index, index + found.length]);
}

/** A comment that is all of one line is kept, as converters mark a page break so. */
function commentRanges(text: string): Range[] {
  const isWholeLine = ([start, end]: Range): boolean =>
    !text.slice(start, end).includes('\n') &&
    /(^|\n) *$/.test(text.slice(Math.max(0, start - 80), start)) &&
    /^ *(\n|$)/.test(text.slice(end, end + 80));
  // The search stops at the last end, or each `<!--` after it would scan the rest of the file.
  const lastEnd = text.includes('-->') ? text.lastIndexOf('-->') + 3 : 0;
  const ranges = rangesOf(text.slice(0, lastEnd), COMMENT).filter((range) => !isWholeLine(range));
  const unclosed = text.slice(lastEnd).search(/^ {0,3}<!--/m);
  return unclosed < 0 ? ranges : [...ranges, [lastEnd + unclosed, text.length]];
}

/** Elements that an attribute hides, each up to the end tag that balances it. */
function hiddenRanges(text: string): Range[] {
  const ranges: Range[] = [];
  for (const { index, 1: name } of text.matchAll(HIDING)) {
    if (index < (ranges.at(-1)?.[1] ?? 0)) continue;
    let depth = 0;
    for (const tag of text.slice(index, index + 20000).matchAll(new RegExp(`<(/?)${name}\\b[^<>]*>`, 'gi'))) {
      if ((depth += tag[1] ? -1 : 1) > 0) continue;
      ranges.push([index, index + tag.index + tag[0].length]);
      break;
    }
  }
  return ranges;
}

/** A line that loses all its text is dropped, and lines that lose the break between them become one. */
function without(lines: readonly Line[], find: (text: string) => Range[]): readonly Line[] {
  const text = lines.map((line) => line.text).join('\n');
  const ranges = find(text);
  if (ranges.length === 0) return lines;
  const gone = new Uint8Array(text.length + 1);
  for (const [start, end] of ranges) gone.fill(1, start, end);
  const kept: Line[] = [];
  let pending = { text: '', line: 0, lost: false };
  let at = 0;
  for (const { text: own, line } of lines) {
    if (pending.text.trim() === '') pending.line = line;
    for (const end = at + own.length; at < end; at++) {
      if (gone[at]) pending.lost = true;
      else pending.text += text[at];
    }
    if (gone[at++]) continue;
    if (!pending.lost || pending.text.trim() !== '') kept.push({ text: pending.text, line: pending.line });
    pending = { text: '', line: 0, lost: false };
  }
  return kept;
}

export function visibleLines(text: string): readonly Line[] {
  const all = text.split('\n').map((each, i) => ({ text: each, line: i + 1 }));
  if (!/<[!/]|<(div|section)|~~/.test(text)) return all;
  const finders = [
    commentRanges,
    (rest: string) => rangesOf(rest, UNSHOWN),
    (rest: string) => rangesOf(rest, STRUCK),
    hiddenRanges,
  ];
  return finders.reduce<readonly Line[]>(without, all).map((line) => ({
    ...line,
    text: line.text.replace(LEADING_WRAPPERS, '').replace(TRAILING_WRAPPERS, ''),
  }));
}
