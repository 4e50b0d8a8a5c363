/** A state that the processor cannot be in is refused, as no result from it would mean anything. */
import { AslError } from '../../parser/diagnostic.js';
import { PRIVILEGED_PSTATE } from '../../runtime/control-registers.js';
import { instructionAlignment } from '../../runtime/isa.js';
import { AARCH32_PSTATE_BIT, PSTATE_BIT, type State } from '../../runtime/state.js';
import { hasFeature, type Profile } from './profile.js';

const FLAG_NEEDS = [
  ['sm', 'SME'],
  ['za', 'SME'],
  ['dit', 'DIT'],
  ['ssbs', 'SSBS'],
  ['tco', 'MTE'],
] as const;

const PRIVILEGED_NEEDS: Readonly<Record<string, string>> = {
  pan: 'PAN',
  uao: 'UAO',
  allint: 'NMI',
  exlock: 'GCS',
  pacm: 'PAuth_LR',
  uinj: 'UINJ',
};

function impossible(flag: string, value: bigint, feature: string): AslError {
  return new AslError('input', `${flag}=${value} is impossible on a processor without FEAT_${feature}`, {
    advice: `clear ${flag}, or choose a processor that has ${feature}`,
  });
}

function refuseInAArch32({ isa, pc, pstate }: State, hasAArch32: boolean, { name }: Profile): void {
  const refuse = (message: string, advice: string): never => {
    throw new AslError('input', message, { advice });
  };
  if (!hasAArch32)
    refuse(`${isa.toUpperCase()} is impossible on ${name}`, 'choose a processor that has FEAT_AA32');
  if (isa === 'a32' && (pstate >> AARCH32_PSTATE_BIT.it) & 0xff)
    refuse('an IT block is impossible in A32', 'clear it, or give --isa t32');
  if (Number(pc) % instructionAlignment(isa) !== 0)
    refuse(
      `no ${isa.toUpperCase()} instruction can be at 0x${pc.toString(16)}`,
      "pc is the instruction's own address, without the low bit that marks T32",
    );
}

/** The function that it returns throws for an impossible state, and is quick enough to call for every case. */
export function stateGuard(profile: Profile): (state: State) => void {
  const absent = FLAG_NEEDS.filter(([, feature]) => !hasFeature(profile, feature));
  const absentFields = PRIVILEGED_PSTATE.filter(
    ({ name }) => name in PRIVILEGED_NEEDS && !hasFeature(profile, PRIVILEGED_NEEDS[name]),
  );
  const hasAArch32 = hasFeature(profile, 'AA32');
  return (state) => {
    if (state.isa !== 'a64') return refuseInAArch32(state, hasAArch32, profile);
    for (const [flag, feature] of absent)
      if (state.pstate & (1 << PSTATE_BIT[flag])) throw impossible(flag, 1n, feature);
    const field = state.tlb && absentFields.find((each) => each.get(state) !== 0n);
    if (field) throw impossible(field.name, field.get(state), PRIVILEGED_NEEDS[field.name]);
    if (state.vl > profile.vectorLength) {
      throw new AslError('input', `vl=${state.vl} is impossible on ${profile.name}`, {
        advice: `its vectors have at most ${profile.vectorLength} bits`,
      });
    }
  };
}
