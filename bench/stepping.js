/** Going back in the largest store: STNT1B {z0.b, z4.b, z8.b, z12.b}, pn8, [x0], with all 1024 lanes active. */
import { strict as assert } from 'node:assert';
import { loadSpec, Stepper } from '../src/index.js';
import { median, RELEASE, report, seconds } from './measure.js';

export async function benchStepping() {
  const state = { sm: 1, svl: 2048, x0: '0x1000', p8: '0x8001' };
  const stepper = new Stepper(await loadSpec(RELEASE), 0xa1608008, { state });
  stepper.command('continue');
  assert.equal(stepper.result?.outcome, 'ok');
  for (const command of ['back', 'back 300']) {
    const time = median(21, () => seconds(() => stepper.command(command)));
    report(`step: ${command}, at 2048 bits`, `${(time * 1000).toFixed(1)} ms`, '100 ms', time <= 0.1);
  }
  await benchLongRun();
}

/** A loop that stores to 64 KiB of memory, round and round. */
const LOOP = `movz x1, #0x17d, lsl #16; movk x1, #0x7841; 1: and x2, x1, #0xfff8; str x1, [x0, x2]; subs x1, x1, #1; b.ne 1b; nop`;

async function benchLongRun() {
  const stepper = new Stepper(await loadSpec(RELEASE), LOOP, {
    state: { pc: '0x1000', x0: '0x100000' },
    limits: { instructions: 2e8 },
  });
  stepper.command('break *0x1018');
  const run = seconds(() => stepper.command('continue'));
  assert.equal(stepper.instruction, 100_000_006);
  const back = seconds(() => stepper.command('reverse-stepi'));
  assert.equal(stepper.instruction, 100_000_005);
  const memory = `${Math.round(process.memoryUsage().rss / 2 ** 20)} MB`;
  report(
    'step: reverse-stepi after 100 million',
    `${back.toFixed(2)} s; the run ${run.toFixed(1)} s, ${memory}`,
    '1 s',
    back <= 1,
  );
}
