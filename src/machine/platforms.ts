/** The machines that `--machine` names: the ASL that each is made of, and what it runs around an instruction. */
import { AslError } from '../parser/diagnostic.js';
import type { Source } from '../parser/source.js';
import type { Spec } from '../spec/spec.js';

export const MACHINE_NAMES = ['flat', 'linux', 'system'] as const;
export type MachineName = (typeof MACHINE_NAMES)[number];

/** The files of one folder of `asl/`. */
export interface FolderPart {
  readonly folder: string;
  /** Leaving a file out lets the release's own definitions through. */
  readonly except?: readonly string[];
}

/** An instruction's one script is `before`, its decode, `decoded`, its Operation and `after`. */
export interface Around {
  readonly before?: Source;
  readonly decoded?: Source;
  /** Also runs, alone, after an instruction that ends early with success. */
  readonly after?: Source;
}

export interface Platform {
  readonly name: MachineName;
  /** One layer each, above the release's. The first to define a name wins. */
  readonly parts: readonly FolderPart[];
  readonly around: Around;
}

/** Statements for `Around`. */
export function hook(text: string): Source {
  return { file: 'the instruction cycle', text, dialect: 'asl1' };
}

const PLATFORMS: Partial<Record<MachineName, Platform>> = {
  flat: { name: 'flat', parts: [{ folder: 'platform' }], around: {} },
};

/** User mode, which is all that a Linux process sees too. */
function aarch32Platform(name: MachineName, { shared }: Spec): Platform {
  const otherDialect = shared[0]?.[0].source.dialect === 'asl0' ? 'asl1' : 'asl0';
  const parts = [
    { folder: 'aarch32', except: [`${otherDialect}-library.asl`] },
    { folder: 'platform', except: ['asl0.asl', 'registers.asl'] },
  ];
  return { name, parts, around: { after: hook('AArch32_FinishInstruction();') } };
}

export function platformNamed(name: string = 'flat', spec?: Spec): Platform {
  if (!(MACHINE_NAMES as readonly string[]).includes(name))
    throw new AslError('input', `there is no machine '${name}'`, {
      advice: `the machines are ${MACHINE_NAMES.join(', ')}`,
    });
  if (spec && spec.isa !== 'a64') {
    if (name === 'system')
      throw new AslError(
        'unsupported',
        "the machine 'system' is not modelled in AArch32, which has only User mode",
      );
    return aarch32Platform(name as MachineName, spec);
  }
  const platform = PLATFORMS[name as MachineName];
  if (!platform) throw new AslError('unsupported', `the machine '${name}' is not modelled`);
  return platform;
}
