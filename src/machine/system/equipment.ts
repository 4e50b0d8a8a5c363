/** What `linux` and `system` add to a machine: their profile, their registers, and the ASL that declares those. */
import { AslError } from '../../parser/diagnostic.js';
import type { Parser } from '../../parser/parser.js';
import type { Source } from '../../parser/source.js';
import { Bits } from '../../runtime/bits.js';
import { controlPrimitives } from '../../runtime/control-primitives.js';
import { Failure } from '../../runtime/failure.js';
import { primitives, type Primitive } from '../../runtime/primitive.js';
import type { Processor } from '../../runtime/processor.js';
import type { Spec } from '../../spec/spec.js';
import { Layer } from '../../typing/layer.js';
import type { Execution } from '../execution.js';
import type { MachineName } from '../platforms.js';
import { processIdRegisters } from '../profile/id-registers.js';
import { hasFeature, without, type Profile } from '../profile/profile.js';
import { accessFunction, dispatchers, namedAccesses, type NamedAccess } from './access-asl.js';
import { Catalogue } from './catalogue.js';
import { processorFacts } from './facts.js';
import { featuresNewerThanRegisters, systemProfile, systemTraits, type Board } from './implementation.js';
import { linuxRegisters } from './linux-registers.js';
import { namesOfRegister, registerSource } from './register-asl.js';
import {
  decodeRegister,
  describeException,
  kindOfException,
  reportsAddress,
  type TakenException,
} from './syndrome.js';

export interface Equipment {
  readonly profile: Profile;
  readonly catalogue: Catalogue;
  readonly accesses: readonly NamedAccess[];
  readonly board?: Board;
  /** What the user should know about how it was put together. */
  readonly notes: readonly string[];
}

/** Controls of EL1 that no process can see. */
const NOT_IN_A_PROCESS = ['PAuth_EnhCtl', 'EAESR'];
const REGISTERS_OF_ANY_RELEASE = ['SCTLR_EL1', 'ESR_EL1', 'HCR_EL2', 'SCR_EL3'];

function requireLibrary(machine: string, spec: Spec): void {
  if (spec.shared.some((library) => library.some(({ names }) => names.includes('AArch64_MemSingleRead'))))
    return;
  throw new AslError(
    'input',
    `the machine '${machine}' needs the shared pseudocode of a recent A64 release`,
    {
      advice: "give Arm's A64 release, of 2025-09 or later, with --spec, or use --machine flat",
    },
  );
}

/** Undefined for `flat`, and for AArch32. */
export function equip(name: MachineName, spec: Spec, profile: Profile, board?: Board): Equipment | undefined {
  if (name === 'flat' || spec.isa !== 'a64') return undefined;
  requireLibrary(name, spec);
  return name === 'linux' ? equipLinux(profile) : equipSystem(spec, profile, board);
}

function equipLinux(given: Profile): Equipment {
  const profile = without(given, NOT_IN_A_PROCESS);
  const catalogue = new Catalogue(linuxRegisters(), {
    facts: processorFacts((label) => hasFeature(profile, label)),
    highestLevel: 0,
    startingLevel: 0,
    valueOf: () => undefined,
    unknownField: () => undefined,
  });
  return { profile, catalogue, accesses: [], notes: [] };
}

function equipSystem(spec: Spec, given: Profile, board: Board | undefined): Equipment {
  if (!REGISTERS_OF_ANY_RELEASE.every((name) => spec.registers.some((page) => page.name === name))) {
    throw new AslError('input', "the machine 'system' needs Arm's register release", {
      advice: 'give SysReg_xml_A_profile-….tar.gz with another --spec',
    });
  }
  if (board && !hasFeature(given, board.el > 1 ? `EL${board.el}` : 'AA64'))
    throw new AslError('input', `the processor ${given.name} has no EL${board.el}`);
  const modelled = systemProfile(given, spec, board);
  const newer = featuresNewerThanRegisters(spec, modelled);
  const profile = without(modelled, newer);
  return {
    profile,
    catalogue: new Catalogue(spec.registers, systemTraits(profile, board)),
    board,
    accesses: namedAccesses(spec.registers),
    notes:
      newer.length > 0
        ? [`the register release is older than these features, so they are off: ${newer.join(', ')}`]
        : [],
  };
}

/** Each definition is written when a name first leads to it. */
export function registerLayer(parser: Parser, { catalogue, accesses }: Equipment): Layer {
  const layer = new Layer({ name: 'registers', bareGetters: true, primitives: new Map() });
  const add = (names: string[], write: () => Source): Layer =>
    layer.addLazy(names, () => {
      const source = write();
      return { source, declarations: parser.declarations(source) };
    });
  for (const page of catalogue.pages.values())
    add(namesOfRegister(page), () => registerSource(page, catalogue.traits.facts));
  if (accesses.length > 0) for (const [name, write] of dispatchers(accesses)) add([name], write);
  for (const { name, text } of accesses)
    layer.addLazy([name], () => ({
      source: text(),
      declarations: [accessFunction(name, parser.statements(text()))],
    }));
  return layer;
}

export function equipmentPrimitives(
  { profile, catalogue, board }: Equipment,
  processor: Processor,
  current: () => Execution,
): [string, Primitive][] {
  const identity = new Map(Object.entries(processIdRegisters(profile)));
  return [
    ...controlPrimitives(processor),
    ...primitives(true, {
      IsOnBoard: () => board !== undefined,
      ProcessIdRegister: (name: string) => new Bits(64, identity.get(name) ?? 0n),
    }),
    ...primitives(false, {
      ReportException: (level: Bits, syndrome: Bits, address: Bits, taken: boolean) => {
        const [el, esr] = [level.value as number, syndrome.value as bigint];
        const page = catalogue.pageOf(`esr_el${el}`);
        const exception: TakenException = {
          el,
          esr,
          far: reportsAddress(esr) ? (address.value as bigint) : undefined,
          taken,
          fields: () => (page ? decodeRegister(page, esr, catalogue.traits.facts) : []),
        };
        current().exception = exception;
        throw new Failure(kindOfException(esr), describeException(exception));
      },
    }),
  ];
}
