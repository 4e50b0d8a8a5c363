/** A state that the processor cannot be in is refused, as no result from it would mean anything. */
import { AslError } from '../../parser/diagnostic.js';
import { PSTATE_BIT, type State } from '../../runtime/state.js';
import { hasFeature, type Profile } from './profile.js';

const FLAG_NEEDS = [
  ['sm', 'SME'],
  ['za', 'SME'],
  ['dit', 'DIT'],
  ['ssbs', 'SSBS'],
  ['tco', 'MTE'],
] as const;

/** The function that it returns throws for an impossible state, and is quick enough to call for every case. */
export function stateGuard(profile: Profile): (state: State) => void {
  const absent = FLAG_NEEDS.filter(([, feature]) => !hasFeature(profile, feature));
  return (state) => {
    for (const [flag, feature] of absent) {
      if ((state.pstate & (1 << PSTATE_BIT[flag])) === 0) continue;
      throw new AslError('input', `${flag}=1 is impossible on a processor without FEAT_${feature}`, {
        advice: `clear ${flag}, or choose a processor that has ${feature}`,
      });
    }
    if (state.vl > profile.vectorLength) {
      throw new AslError('input', `vl=${state.vl} is impossible on ${profile.name}`, {
        advice: `its vectors have at most ${profile.vectorLength} bits`,
      });
    }
  };
}
