/** The machines that `--machine` names: the ASL that each is made of, and what it runs around an instruction. */
import { AslError } from '../parser/diagnostic.js';
import type { Source } from '../parser/source.js';
import type { Spec } from '../spec/spec.js';

export const MACHINE_NAMES = ['flat', 'linux', 'system'] as const;
export type MachineName = (typeof MACHINE_NAMES)[number];

/** The files of one folder of `asl/`. */
export interface FolderPart {
  readonly folder: string;
  /** Names of files or of definitions. Leaving one out lets the release's own text through. */
  readonly except?: readonly string[];
  readonly only?: readonly string[];
}

/** An instruction's one script is `before`, its decode, `decoded`, its Operation and `after`. */
export interface Around {
  readonly before?: Source;
  readonly decoded?: Source;
  /** Also runs, alone, after an instruction that ends early with success. */
  readonly after?: Source;
  /** Takes the exception after an unallocated opcode, or ASL0's UNDEFINED. */
  readonly undefined?: Source;
  /** Leaves the opcode at PC in ThisInstr(). Without it, memory is read directly. */
  readonly fetch?: Source;
}

export interface Platform {
  readonly name: MachineName;
  /** One layer each, above the release's. The first to define a name wins. */
  readonly parts: readonly FolderPart[];
  readonly around: Around;
  readonly cachesTranslations?: boolean;
}

/** Statements for `Around`. */
export function hook(text: string): Source {
  return { file: 'the instruction cycle', text, dialect: 'asl1' };
}

const words = (text: string): string[] => text.trim().split(/\s+/);

/** What `flat` stands in for, and `linux` takes from Arm. */
const NOT_ON_LINUX = words(`
  early-releases.asl pointers.asl SetBTypeNext SetBTypeCompatible BTypeCompatible_PACIXSP BTypeCompatible_PAC BranchTargetCheck
  MemNF MemSetTags AArch64_Abort AArch64_CallSupervisor AArch64_SoftwareBreakpoint AArch64_FPTrappedException`);

/** The storage of registers, and what Arm leaves open, are the same on `system` as on `flat`. */
const ALSO_ON_SYSTEM = words(`
  X SP _PC V ZT0 ElemFFR ProcessState PSTATE ThisInstr system-registers.asl asl0.asl features-asl0.asl
  Feature IsFeatureImplemented ConstrainUnpredictable ChosenTrue See RaiseTrap NotModelled Unanswered
  GetAccumulatedFPExceptions IsASEInstruction
  Halted HaltingAllowed GenMPAMCurEL hints.asl
  MarkExclusive IsMarkedExclusive ClearExclusive ClearExclusiveLocal ExclusiveMonitorsStatus ProcessorID
  ChosenAmount copy-and-set.asl`);

/** Those files also hold these, which `system` takes from Arm. */
const ARMS_ON_SYSTEM = words(`
  Hint_WFE Hint_WFI Hint_WFET Hint_WFIT SendEvent SendEventLocal Prefetch TraceSynchronizationBarrier
  AArch64_ESBOperation AArch64_vESBOperation AArch64_dESBOperation
  CheckMOPSEnabled MemCpyBytes MemSetBytes MemSetTags HandleExternalAbort
  OutOfSequence MismatchedMemCpyException MismatchedMemSetException`);

const PLATFORMS: Record<MachineName, Platform> = {
  flat: { name: 'flat', parts: [{ folder: 'platform' }], around: {} },
  linux: {
    name: 'linux',
    parts: [{ folder: 'linux' }, { folder: 'common' }, { folder: 'platform', except: NOT_ON_LINUX }],
    around: {
      before: hook('BeginBranchType();'),
      decoded: hook('EndOfDecode(Decode_OK);'),
      after: hook('FinishBranchType();'),
    },
  },
  system: {
    name: 'system',
    parts: [
      { folder: 'system' },
      { folder: 'common' },
      { folder: 'platform', only: ALSO_ON_SYSTEM, except: ARMS_ON_SYSTEM },
    ],
    around: {
      before: hook('BeginInstruction();'),
      decoded: hook('EndOfDecode(Decode_OK);'),
      after: hook('FinishInstruction();'),
      undefined: hook('BeginInstruction();\nEndOfDecode(Decode_UNDEF);'),
      fetch: hook('FetchInstruction();'),
    },
  },
};

/** A program on a board runs through a TLB. Anywhere else, each access is seen to walk the tables. */
export function withTlb({ name, parts, around }: Platform): Platform {
  return {
    name,
    parts: [{ folder: 'tlb' }, ...parts],
    around: { ...around, fetch: hook('FetchAndLearn();') },
    cachesTranslations: true,
  };
}

/** User mode, which is all that a Linux process sees too. */
function aarch32Platform(name: MachineName, { shared }: Spec): Platform {
  const otherDialect = shared[0]?.[0].source.dialect === 'asl0' ? 'asl1' : 'asl0';
  const parts = [
    { folder: 'aarch32', except: [`${otherDialect}-library.asl`] },
    { folder: 'platform', except: ['asl0.asl', 'registers.asl', 'early-releases.asl'] },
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
  return PLATFORMS[name as MachineName];
}
