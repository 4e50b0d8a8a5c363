/** Pages of made-up instructions, each with one kind of freedom. Rd is bits 4:0 and Rn bits 9:5. */
import { join } from 'node:path';
import { folderWith } from '../support/cli.js';

const fenced = (code) => ['```asl', code, '```', ''].join('\n');

export function pageWith(operation) {
  const page = [
    '# TOY',
    '## Encoding',
    '| 31-10 | 9-5 | 4-0 |\n| --- | --- | --- |\n| 0000000000000001000000 | Rn | Rd |',
    'Encoding: `toy`',
    fenced(`integer d = UInt(Rd);${/\bn\b/.test(operation) ? '\ninteger n = UInt(Rn);' : ''}`),
    '## Operation',
    fenced(operation),
  ];
  return join(folderWith({ 'toy.md': page.join('\n\n') }), 'toy.md');
}

/** A model of TOY from what it writes to Xd, given Xn, or from the outcome that it gives instead. */
export function toyModel(compute) {
  return ({ opcode, state }) => {
    const [d, n] = [opcode & 31, (opcode >> 5) & 31];
    const value = compute(BigInt(state[`x${n}`] ?? 0), { d, n });
    if (typeof value === 'string') return { outcome: value };
    const pc = BigInt(state.pc ?? 0) + 4n;
    return { outcome: 'ok', changed: d === 31 ? { pc } : { pc, [`x${d}`]: BigInt.asUintN(64, value) } };
  };
}
