/** Whole commands, each in a new process with a cache of its own. */
import { spawnSync } from 'node:child_process';
import { appendFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { median, REGISTERS, RELEASE, report, seconds, shared } from './measure.js';
import { inScratchFolder, timeCommand } from './time-command.js';

const STORE = ['run', '0xa1600008', '--set', 'sm=1', '--set', 'x0=0x1000', '--set', 'p8=0x5'];

export const benchStart = () =>
  inScratchFolder((folder) => {
    const node = median(9, () => seconds(() => spawnSync(process.execPath, ['-e', '0'])));
    const overNode = (work, time, allowed) =>
      report(
        work,
        `${(time - node).toFixed(3)} s over node's ${node.toFixed(3)} s`,
        `${allowed} s`,
        time - node <= allowed,
      );
    overNode(
      'run, default spec, empty cache',
      median(9, (_, i) => timeCommand(join(folder, `empty${i}`), STORE).time),
      0.15,
    );
    const onRelease = () => timeCommand(folder, [...STORE, '--spec', RELEASE]).time;
    const first = onRelease();
    report('run, release archive, first time', `${first.toFixed(1)} s`, '5 s', first <= 5);
    overNode('run, release archive, warm', median(9, onRelease), 0.3);
  });

export const benchSystemStart = () =>
  inScratchFolder((folder) => {
    const load = ['run', '0xf9400020', '--machine', 'system', '--spec', RELEASE, '--spec', REGISTERS];
    timeCommand(folder, load);
    const time = median(9, () => timeCommand(folder, load).time);
    report('run, one load on system, warm', `${time.toFixed(2)} s`, '1 s', time <= 1);
  });

export const benchCheck = () =>
  inScratchFolder((folder) => {
    const [cold, warm] = [1, 2].map(() => timeCommand(folder, ['check', RELEASE], { weigh: true }));
    report(
      'check, whole release, cold',
      `${cold.time.toFixed(1)} s, ${cold.megabytes} MB`,
      '60 s, 1 GB',
      cold.time <= 60 && cold.megabytes <= 1024,
    );
    report('check, whole release, warm', `${warm.time.toFixed(1)} s`, '5 s', warm.time <= 5);
    rmSync(join(folder, 'verdicts'), { recursive: true });
    const { time } = timeCommand(folder, ['check', RELEASE]);
    report('check, parsed but with no verdict', `${time.toFixed(1)} s`, '10 s', time <= 10);
  });

export const benchBatch = () =>
  inScratchFolder((folder) => {
    const cases = Buffer.concat(
      readdirSync(shared('cases')).map((name) => readFileSync(shared('cases', name))),
    );
    const input = join(folder, 'cases.jsonl');
    const batch = () => timeCommand(folder, ['batch', '--spec', RELEASE], { input, weigh: true });
    appendFileSync(input, cases);
    batch();
    const once = batch();
    report(
      'batch, all recorded cases, warm',
      `${once.time.toFixed(1)} s, ${once.megabytes} MB`,
      '30 s',
      once.time <= 30,
    );
    for (let copies = 1; copies < 10; copies++) appendFileSync(input, cases);
    const tenfold = batch();
    report(
      'batch, ten times that input',
      `${tenfold.time.toFixed(1)} s, ${tenfold.megabytes} MB`,
      'flat memory (1.25x)',
      tenfold.megabytes <= 1.25 * once.megabytes,
    );
  });

const BASE = 'ADD_64_addsub* SUBS_* ANDS_* CSEL_* MADD_* UBFM_* LDR_64_ldst* STP_64* CBZ_*'.split(' ');

export const benchDiff = () =>
  inScratchFolder((folder) => {
    const diff = (count) =>
      timeCommand(folder, ['diff', '--spec', RELEASE, '--model', 'qemu', '--count', String(count), ...BASE])
        .time;
    diff(1);
    const [encodings, count] = [29, 5000];
    const rate = Math.round((encodings * count) / diff(count));
    report('diff with QEMU, base instructions', `${rate} cases/s`, '5000 cases/s', rate >= 5000);
  });
