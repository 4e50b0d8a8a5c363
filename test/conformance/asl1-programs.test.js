import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runProgram } from '../../src/scripting/program.js';
import { bareMachine } from '../support/asl.js';
import { describeShared, shared } from '../support/shared.js';

/** A new failure and a mended one both fail the test. */
const EXCEPTIONS = {
  'regressions/no-tabs.asl': 'A tab is accepted on purpose, as pasted pages have them.',
  'regressions/no-tabs-in-line-comments.asl': 'A tab is accepted on purpose, as pasted pages have them.',
  'side-effects/global-var-initialisation.asl':
    'Its output hangs on the order in which independent globals are initialised. Here that is the order of the text.',
};

function endingOf(file) {
  let stdout = '';
  try {
    const machine = bareMachine({}, { print: (text) => (stdout += text) });
    runProgram(machine, { file, text: readFileSync(shared('asl1-programs', file), 'utf8'), dialect: 'asl1' });
    return { ending: 'runs', stdout };
  } catch (error) {
    if (error.name !== 'AslError') throw error;
    return { ending: `${error.kind}-error` };
  }
}

describeShared("ASLRef's test programs", () => {
  test('each runs with its output, or ends in its kind of error', () => {
    const tally = {};
    const differing = [];
    for (const [file, expected] of Object.entries(
      JSON.parse(readFileSync(shared('asl1-programs', 'expected.json'), 'utf8')),
    )) {
      const { ending, stdout } = endingOf(file);
      const illTyped = expected.expect === 'type-error';
      const agrees = illTyped
        ? ending !== 'runs'
        : ending === expected.expect && (ending !== 'runs' || stdout === expected.stdout);
      const counts = (tally[expected.expect] ??= { agree: 0, of: 0 });
      counts.of++;
      if (agrees) counts.agree++;
      else if (!illTyped) differing.push(file);
    }
    console.log(tally);
    expect(differing.sort()).toEqual(Object.keys(EXCEPTIONS).sort());
    expect([tally.runs.of, tally['runtime-error'].of, tally['syntax-error'].of]).toEqual([281, 49, 43]);
  });
});
