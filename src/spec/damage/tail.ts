/** Whether an Operation has lost its end. What is left usually parses, so the evidence is in what it leaves undone. */
import type { Line } from '../readers/blocks.js';
import type { LineFinding } from './lines.js';
import type { Statement } from './statements.js';
import { usageOf } from './usage.js';

/** Arm's intact pages declare these from habit, whether they need them or not. */
const OFTEN_SPARE = new Set(
  `PL VL elements esize elsize datasize regsize mbytes dbytes privileged unsigned nontemporal tagchecked
   s sys_L sboxout curraddress`.split(/\s+/),
);
const SAYS_SPARE = /\/\/.*\b(ignored|unused|not used)\b/i;
/** Arm wraps its own lines just past this column, so one that reaches it is not suspected. */
const WRAPPED_BEYOND = 90;
const USES_LOST_TO_A_CUT = 3;

function unusedValues(statements: readonly Statement[]): Map<string, Line> {
  const { declared, read } = usageOf(statements);
  return new Map([...declared].filter(([name]) => !read.has(name)));
}

/** The widest line, cut at a comma, reads on into the next with arguments missing. A flag is then left over. */
export function lostArguments(statements: readonly Statement[]): LineFinding[] {
  const all = statements.flatMap(({ lines }) => lines);
  const widest = all.reduce((most, { line }) => Math.max(most, line.text.trimEnd().length), 0);
  const open = all.filter(
    ({ line, tokens }) => tokens.at(-1) === ',' && !line.mended && line.text.trimEnd().length >= widest - 1,
  );
  if (open.length === 0 || widest > WRAPPED_BEYOND) return [];
  const flags = [...unusedValues(statements)].filter(([, { text }]) => /\bboolean\b/.test(text));
  return open.flatMap(({ line: at }) => {
    const names = flags.filter(([, { line }]) => line < at.line).map(([name]) => name);
    return names.length > 0
      ? [
          {
            kind: 'cut',
            at,
            message: `this line seems to be cut short, as nothing uses ${names.join(' or ')}`,
          },
        ]
      : [];
  });
}

function endsInDeadStore(operation: readonly Statement[], variables: ReadonlyMap<string, Line>): boolean {
  const last = operation[operation.length - 1];
  let { indent } = last;
  for (const { indent: outer, tokens } of [...operation].reverse()) {
    if (outer >= indent) continue;
    if (/^(for|while|repeat)$/.test(tokens[0])) return false;
    indent = outer;
  }
  return variables.has(last.tokens[0]) && last.tokens[1] === '=';
}

/** `decodes` are those of all the classes. Up to `mayBeSpare` unused values are no sign, in an Operation that has an effect. */
export function lostTail(
  decodes: readonly Statement[],
  operation: readonly Statement[],
  last: Line,
  cuts: readonly Line[],
  mayBeSpare = 0,
): LineFinding[] {
  // An atomic operation is done for its effect, and what it returns may be dropped.
  const ending = operation.at(-1)?.tokens ?? [];
  const isAtomic = ending.some((token) => token.startsWith('MemAtomic'));
  const dropped = isAtomic ? ending.slice(0, ending.indexOf('=')) : [];
  const all = [...decodes, ...operation];
  const { declared } = usageOf(all);
  const { written, performed } = usageOf(operation);
  const hasEffect =
    isAtomic ||
    [...written].some((name) => !declared.has(name)) ||
    [...performed].some((name) => !/^(Check|EndOfDecode|UNDEFINED)/.test(name));
  const unused = [...unusedValues(all)]
    .filter(
      ([name, { text }]) =>
        !hasEffect || !(OFTEN_SPARE.has(name) || dropped.includes(name) || SAYS_SPARE.test(text)),
    )
    .map(([name]) => name);
  // A cut line loses the uses that were on it, and a few of those must not be taken for a second fault.
  const lastCut = cuts.at(-1)?.line ?? 0;
  const beforeCuts = unused.every((name) => declared.get(name)!.line <= lastCut);
  if (hasEffect && cuts.length > 0 && beforeCuts && unused.length <= USES_LOST_TO_A_CUT * cuts.length)
    return [];
  const signs = [
    ...(unused.length > (hasEffect ? mayBeSpare : 0)
      ? [`${unused.join(', ')} ${unused.length > 1 ? 'are' : 'is'} declared and never used`]
      : []),
    ...(!hasEffect && declared.size > 0 ? ['it changes no register and no memory'] : []),
  ];
  if (signs.length === 0 && operation.length > 0 && !isAtomic && endsInDeadStore(operation, declared))
    signs.push('its last line sets a variable that nothing reads');
  if (ending[0] === 'SP' && operation.at(-2)?.tokens.slice(2).join(' ') === '== 31 then')
    signs.push('it provides for SP and for no other register');
  if (signs.length === 0) return [];
  return [
    {
      kind: 'tail',
      at: last,
      message: `the Operation seems to have lost what follows this line: ${signs.join(', and ')}`,
    },
  ];
}
