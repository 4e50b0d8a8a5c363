/** Seeded mutations of text, of the kinds that editors, converters and slips of the hand make. */
export function randomSource(seed) {
  let state = seed >>> 0;
  return (below) => {
    state = (state + 0x9e3779b9) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % below;
  };
}

const PIECE = /\w+|'[01x ]*'|"[^"\n]*"|[ \t]+|[^]/g;
const AWKWARD = [
  ...[
    '0',
    '-1',
    '31',
    '64',
    '4294967296',
    '9007199254740993',
    '(2^70)',
    '1.5',
    '1e999',
    "''",
    "'1'",
    "'x'",
    '""',
  ],
  ...[
    'TRUE',
    'null',
    '__proto__',
    'constructor',
    '-',
    '(-, -)',
    '[]',
    '{}',
    '\t',
    '\n',
    '\0',
    '\x1b[2J',
    '\u00a0',
    '\ud800',
  ],
  ...[
    '<',
    '>',
    '(',
    ')',
    '[',
    ']',
    '{',
    '}',
    ',',
    ';',
    ':',
    '::',
    '.',
    '=',
    '&',
    '|',
    '```',
    '<!--',
    '&#0;',
    '\\',
  ],
];

const kindOf = (piece) =>
  /^[\d'"]/.test(piece) ? 'literal' : /^\w/.test(piece) ? 'word' : /^\s/.test(piece) ? 'space' : 'mark';

export function mutate(text, random) {
  const pick = (list) => list[random(list.length)];
  for (let changes = 1 + random(3); changes > 0; changes--) {
    const byLine = random(4) === 0;
    const parts = (byLine ? text.match(/[^\n]*\n|[^\n]+/g) : text.match(PIECE)) ?? [''];
    const at = random(parts.length);
    // Like for like mostly still parses, and so reaches the code behind the parser.
    const alike = () => pick(parts.filter((part) => kindOf(part) === kindOf(parts[at])));
    const edits = [
      () => '',
      alike,
      alike,
      alike,
      () => pick(AWKWARD),
      () => parts[at] + pick(parts),
      () => parts[at].slice(0, random(parts[at].length + 1)) + (byLine ? '\n' : ''),
    ];
    parts[at] = pick(edits)();
    text = parts.join('');
  }
  return text;
}
