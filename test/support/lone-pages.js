/** A release's pages, run with the project's helpers or above another release's shared pseudocode. */
import { loadSpec } from '../../src/spec/load.js';
import { Spec } from '../../src/spec/spec.js';
import { RELEASES } from './shared.js';

/** The pages of one release, and the shared pseudocode of `library` if it is given. */
export async function pagesOf(release, library) {
  const { pages } = await loadSpec(RELEASES[release]);
  const shared = library ? (await loadSpec(RELEASES[library])).shared[0] : [];
  return new Spec([{ pages, shared, whole: true, notes: [] }]);
}

export function textOf({ page, encoding }) {
  return [...encoding.decode, ...page.operation].map(({ text }) => text.replace(/\/\/.*/g, '')).join('\n');
}

const FLOATING_POINT =
  /\b(FP(?!SR|CR)[A-Z0-9]\w*|BF[A-Z1]\w*|FixedToFP|VFPExpandImm)\s*[({]|\bReduceOp_F|\bMemAtomicOp_(FP|BF)/;

/** Whether its text calls a function, or names an operation, that Arm names as floating point. */
export function usesFloatingPoint(instruction) {
  return FLOATING_POINT.test(textOf(instruction));
}

/** Each case with the encoding of this release that covers it. Those of later releases' encodings are left out. */
export function coveredCases(spec, cases) {
  return cases.flatMap((recorded) => {
    const [instruction] = spec.table.candidates(recorded.opcode);
    if (!instruction && recorded.json.expect.outcome !== 'undefined') return [];
    return { ...recorded, instruction, floatingPoint: !!instruction && usesFloatingPoint(instruction) };
  });
}
