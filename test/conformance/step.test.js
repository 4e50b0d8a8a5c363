import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { aslSource } from '../../src/host/asl-file.js';
import { runCase } from '../../src/cases/cases.js';
import { Machine } from '../../src/machine/machine.js';
import { applySettings } from '../../src/cases/settings.js';
import { State } from '../../src/runtime/state.js';
import { loadSpec } from '../../src/spec/load.js';
import { Subject } from '../../src/step/engine/subject.js';
import { resultAt } from '../../src/step/trace/json.js';
import { tracePage } from '../../src/step/trace/page.js';
import { drive, routes, spec as defaultSpec } from '../step/support.js';
import { caseFiles, describeShared, recordedCases, RELEASES, shared } from '../support/shared.js';

const TOUR = [
  'next 4',
  'step 9',
  'backtrace',
  'locals',
  'list',
  'continue',
  'locals',
  'regs',
  'back 7',
  'locals',
];
const ONE_CASE_IN = Number(process.env.STEP_SAMPLE ?? 60);

/** What is wrong with a tour of the commands: a fault of ours, a line past 80 columns, or a stop that depends on the way there. */
function faultsOfTour(subject) {
  const { run, session } = drive(subject);
  const shown = TOUR.map((command) => run(command)).join('');
  const middle = session.moment.index >> 1;
  const backwards = run(`goto ${middle + 300}`, `goto ${middle}`) + run('locals');
  const other = drive(subject);
  const forwards = other.run(`goto ${middle}`, `goto ${middle}`) + other.run('locals');
  return [
    ...shown
      .split('\n')
      .filter((line) => line.includes('internal error') || (subject.instruction && line.length > 80)),
    ...(forwards === backwards ? [] : [`step ${middle} depends on the way there`]),
  ];
}

describeShared('the stepper', () => {
  test.each(['2025-09', '2023-03'])(
    'ends as a plain run does, and shows every stop, on %s',
    async (release) => {
      const spec = await loadSpec([RELEASES[release]]);
      const machine = new Machine(spec);
      const sample = [...recordedCases(...caseFiles())].filter((_, i) => i % ONE_CASE_IN === 0);
      const faults = [];
      for (const recorded of sample) {
        const subject = new Subject(spec, {}, { target: recorded.opcode }, recorded.state);
        const { outcome, changed } = runCase(machine, recorded);
        const stepped = resultAt(subject, tracePage(subject, undefined).end ?? subject.replay({}));
        expect([recorded.id, stepped.outcome, stepped.changed]).toEqual([recorded.id, outcome, changed]);
        faults.push(...faultsOfTour(subject).map((fault) => `${recorded.id}: ${fault}`));
      }
      expect(sample.length).toBeGreaterThan(0);
      expect(faults).toEqual([]);
    },
  );

  test.each([
    [
      'a gather',
      0x85004000,
      ['z0.s=8,0,4,8'],
      ['0x1008 z0[0]', '0x1000 z0[1]', '0x1004 z0[2]', '0x1008 z0[3]'],
    ],
    [
      'a scatter',
      0xe5418000,
      ['z1.s=12,0,8,4'],
      ['0x100c z0[0]', '0x1000 z0[1]', '0x1008 z0[2]', '0x1004 z0[3]'],
    ],
    ['an interleaved store', 0xe530e000, ['p0.s=0,1'], ['0x1008 z0[1]', '0x100c z1[1]']],
  ])('the page joins each access of %s to its lane', async (_, opcode, settings, expected) => {
    const state = applySettings(new State(), ['x0=0x1000', 'p0.s=all', ...settings]);
    expect(routes(new Subject(await loadSpec([RELEASES['2025-09']]), {}, { target: opcode }, state))).toEqual(
      expected,
    );
  });

  test("takes the same steps at every replay of ASLRef's programs", () => {
    const folder = shared('asl1-programs');
    const faults = [];
    let stepped = 0;
    for (const name of readdirSync(folder, { recursive: true }).filter((each) => each.endsWith('.asl'))) {
      const program = aslSource(name, readFileSync(`${folder}/${name}`, 'utf8'), 'asl1');
      let subject;
      try {
        subject = new Subject(defaultSpec, { limits: { steps: 200_000 } }, { program }, new State());
      } catch (error) {
        if (error.name !== 'AslError') throw error;
        continue;
      }
      stepped++;
      const [first, second] = [subject.replay({}), subject.replay({})];
      if (first.index !== second.index) faults.push(`${name}: ${first.index} steps, then ${second.index}`);
      tracePage(subject, undefined);
      faults.push(...faultsOfTour(subject).map((fault) => `${name}: ${fault}`));
    }
    expect(stepped).toBeGreaterThan(200);
    expect(faults).toEqual([]);
  });
});
