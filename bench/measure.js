import { shared } from '../test/support/inputs.js';

export { shared };
export const RELEASE = shared('arm', 'ISA_A64_xml_A_profile-2025-09_ASL1.tar.gz');
export const REGISTERS = shared('arm', 'SysReg_xml_A_profile-2025-03.tar.gz');

export function seconds(work) {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

/** The least time of each piece of work. They take turns, so that a slow spell of the machine falls on all alike. */
export function fastest(rounds, ...works) {
  const times = Array.from({ length: rounds }, () => works.map(seconds));
  return works.map((_, i) => Math.min(...times.map((round) => round[i])));
}

export function median(rounds, measure) {
  return Array.from({ length: rounds }, measure).sort((a, b) => a - b)[rounds >> 1];
}

export function report(work, measured, target, met) {
  console.log(`${work.padEnd(38)} ${measured.padEnd(42)} ${met ? 'meets ' : 'MISSES'} ${target}`);
}

export function reportRate(work, measured, target, more = '') {
  const shown = (count) => Math.round(count).toLocaleString('en');
  report(work, `${shown(measured)} a second${more}`, shown(target), measured >= target);
}
