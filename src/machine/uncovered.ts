import type { Interruption } from '../interp/interruption.js';
import { AslError } from '../parser/diagnostic.js';
import type { Spec } from '../spec/spec.js';
import { checkLength, otherSetsAdvice } from './aarch32.js';
import { formatOpcode } from './execution.js';

/** Why no encoding took the opcode. `redirection` is the last SEE that sent it on. */
export function uncovered(spec: Spec, opcode: number, redirection: Interruption | undefined): AslError {
  const shown = formatOpcode(opcode, spec.isa);
  checkLength(spec.isa, opcode);
  if (spec.whole) return new AslError('runtime', `${shown} is unallocated`, { site: redirection?.site });
  const advice = "add that page, or Arm's release, with --spec";
  if (redirection) {
    return new AslError('unsupported', `${shown} belongs to '${redirection.message}', which is not loaded`, {
      site: redirection.site,
      advice,
    });
  }
  const alias = spec.aliases.candidates(opcode)[0]?.page;
  if (alias) {
    return new AslError(
      'unsupported',
      `${alias.title} is an alias, and its pseudocode is on the page of ${alias.aliasOf?.title}`,
      { advice },
    );
  }
  return new AslError('unsupported', `no loaded page covers ${shown}`, {
    advice: otherSetsAdvice(spec, opcode) ?? "add its page, or Arm's release, with --spec",
  });
}
