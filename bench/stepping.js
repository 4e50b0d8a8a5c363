// Times going back in the largest store. Usage: node bench/stepping.js [SPEC...]
import { loadSpec, Stepper } from '../dist/index.js';

const RUNS = 21;

// STNT1B {z0.b, z4.b, z8.b, z12.b}, pn8, [x0], with all 1024 lanes active.
const state = { sm: 1, svl: 2048, x0: '0x1000', p8: '0x8001' };
const stepper = new Stepper(await loadSpec(process.argv.slice(2)), 0xa1608008, { state });
stepper.command('continue');
if (stepper.result?.outcome !== 'ok') throw new Error('the store did not run to its end');
console.log(`${stepper.step} steps`);

for (const command of ['back', 'back 300']) {
  const times = Array.from({ length: RUNS }, () => {
    const start = performance.now();
    stepper.command(command);
    return performance.now() - start;
  }).sort((a, b) => a - b);
  console.log(`${command}: median ${times[RUNS >> 1].toFixed(1)} ms, slowest ${times.at(-1).toFixed(1)} ms`);
}
