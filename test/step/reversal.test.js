import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stateToJson } from '../../src/cases/state-json.js';
import { render } from '../../src/step/view/text.js';
import { drive, PROGRAM, SETTINGS, STORE_FOUR, subjectOf } from './support.js';

const SUBJECTS = [
  ['a store', subjectOf(STORE_FOUR, [...SETTINGS, 'svl=256', 'pn8.b=100']), 'set x0 = 0x3000', 'print z8'],
  ['a program', subjectOf(PROGRAM), 'set total = 1000', 'print (total, squares[[7]], squares[[60]])'],
];

function everything({ run, session }, probe) {
  const shown = [
    render(session.stopLines()),
    ...['locals', 'backtrace', probe].map((command) => run(command)),
  ];
  return { step: session.moment.index, state: stateToJson(session.moment.state), shown };
}

function afterMoves(subject, setup, moves) {
  const driver = drive(subject);
  driver.run(...setup, ...moves.filter((move) => !move.endsWith(' 0')));
  return driver;
}

test.each(SUBJECTS)('in %s, n steps forward and k back are n - k forward', (_, subject, edit, probe) => {
  const { index: length } = subject.replay({});
  const moves = fc
    .integer({ min: 0, max: length })
    .chain((n) => fc.tuple(fc.constant(n), fc.integer({ min: 0, max: n })));
  // A breakpoint that is never met makes each move a search.
  const setups = fc.subarray([['step 2', edit, 'back 2'], ['watch x28']]).map((chosen) => chosen.flat());
  fc.assert(
    fc.property(moves, setups, ([n, k], setup) => {
      const there = everything(afterMoves(subject, setup, [`step ${n}`, `back ${k}`]), probe);
      expect(there.step).toBe(n - k);
      expect(there).toEqual(everything(afterMoves(subject, setup, [`step ${n - k}`]), probe));
    }),
    { numRuns: 25 },
  );
});

test.each(SUBJECTS)('in %s, reverse-next undoes next', (_, subject, __, probe) => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 200 }), fc.integer({ min: 1, max: 80 }), (n, k) => {
      const there = afterMoves(subject, [], [`next ${n + k}`, `reverse-next ${k}`]);
      expect(everything(there, probe)).toEqual(everything(afterMoves(subject, [], [`next ${n}`]), probe));
    }),
    { numRuns: 10 },
  );
});
