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
}
