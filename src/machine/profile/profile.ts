/** What the processor is. One profile serves `run`, `diff` and the ID registers alike. */
import { closestName } from '../../parser/closest-name.js';
import { AslError } from '../../parser/diagnostic.js';
import { EXTENSIONS, LATER_CRYPTO, spellingOf, VERSIONS, versionsUpTo } from './architectures.js';
import { CORES } from './cores.js';
import { addFeatures, NEEDS, removeFeatures, RIVALS } from './features.js';

export interface ProfileOptions {
  /** A version and extensions, as compilers spell them: `armv8.2-a+sve+nocrc`. */
  readonly arch?: string;
  /** A core, such as `cortex-a76`, with any extensions. The default, `max`, has every feature. */
  readonly cpu?: string;
  /** Features to switch off, such as `SME2`. Those that need them go too. */
  readonly withoutFeatures?: readonly string[];
}

/** Plain data. Whatever it has, it has all that this needs. */
export interface Profile {
  /** As the user gave it, or `max`. */
  readonly name: string;
  /** By Arm's names without `FEAT_`. The versions are here too, as `v8Ap2` and so on. */
  readonly features: Readonly<Record<string, boolean>>;
  /** Whether it has the features that are not listed, such as those of a newer release. */
  readonly hasOthers: boolean;
  readonly midr: number;
  /** The size of a physical address, in bits. */
  readonly addressSize: number;
  /** The longest vector of SVE, in bits. */
  readonly vectorLength: number;
}

/** The implementer is 0, which Arm reserves for software. */
const NO_CORE = { midr: 0x000f0000, addressSize: 48, vectorLength: 2048 };

const words = (text = ''): string[] => text.split(' ').filter(Boolean);

function similar(name: string, known: Iterable<string>): string | undefined {
  const closest = closestName(name, known);
  return closest && `a similar name is '${closest}'`;
}

/** Takes a name with or without `FEAT_`. */
export function hasFeature({ features, hasOthers }: Profile, label: string): boolean {
  const name = label.startsWith('FEAT_') ? label.slice('FEAT_'.length) : label;
  return Object.hasOwn(features, name) ? features[name] : hasOthers;
}

/** `hasFeature` for one profile. It keeps its answers, as floating-point text asks for each element. */
export function featureTest(profile: Profile): (label: string) => boolean {
  const answers = new Map<string, boolean>();
  return (label) => answers.get(label) ?? answers.set(label, hasFeature(profile, label)).get(label)!;
}

/** `namedInSpec` gives the features beyond the project's table that may be switched off. Any other name is refused. */
export function profileOf(options: ProfileOptions, namedInSpec: () => Iterable<string> = () => []): Profile {
  const { arch, cpu, withoutFeatures = [] } = options;
  if (arch !== undefined && cpu !== undefined) {
    throw new AslError('input', '--arch and --cpu each say what the processor is', {
      advice: 'give one of them; a core takes extensions too, as in --cpu cortex-a76+nocrypto',
    });
  }
  const base = arch === undefined ? ofCore(String(cpu ?? 'max')) : ofArchitecture(String(arch));
  return without(
    base,
    withoutFeatures.map((given) => featureNamed(given, namedInSpec)),
  );
}

/** The profile less these features, and less all that need them. */
export function without(profile: Profile, names: readonly string[]): Profile {
  if (names.length === 0) return profile;
  const listed = Object.keys(profile.features);
  const present = new Set(listed.filter((name) => profile.features[name]));
  removeFeatures(present, names);
  return { ...profile, features: tabulate(present, [...listed, ...names]) };
}

function tabulate(present: ReadonlySet<string>, others: Iterable<string>): Profile['features'] {
  return Object.fromEntries([...present, ...others].map((name) => [name, present.has(name)]));
}

function featureNamed(given: string, namedInSpec: () => Iterable<string>): string {
  const name = given.replace(/^FEAT_/i, '');
  const among = (known: Iterable<string>): string | undefined =>
    [...known].find((feature) => feature.toLowerCase() === name.toLowerCase());
  const match = among(NEEDS.keys()) ?? among(namedInSpec());
  if (match) return match;
  const arms = EXTENSIONS.get(name.toLowerCase());
  throw new AslError('input', `the loaded spec has no feature '${given}'`, {
    advice: arms
      ? `Arm's name for it is ${words(arms)[0]}`
      : similar(name, [...NEEDS.keys(), ...namedInSpec()]),
  });
}

function ofCore(text: string): Profile {
  const [name, ...extensions] = text.toLowerCase().split('+');
  if (name === 'max') {
    const present = new Set(
      [...Object.keys(VERSIONS), ...NEEDS.keys()].filter((each) => !RIVALS.includes(each)),
    );
    const named = extend(present, extensions);
    return {
      ...NO_CORE,
      name: text,
      addressSize: 52,
      features: tabulate(present, [...NEEDS.keys(), ...named]),
      hasOthers: true,
    };
  }
  const core = CORES.get(name);
  if (!core) {
    throw new AslError('input', `there is no core '${name}'`, {
      advice: `the cores are ${[...CORES.keys()].join(', ')} and max; --arch describes any other`,
    });
  }
  const { arch, ...traits } = core;
  return { ...ofArchitecture([arch, ...extensions].join('+')), ...traits, name: text };
}

function ofArchitecture(text: string): Profile {
  const [name, ...extensions] = text.toLowerCase().split('+');
  const versions = Object.keys(VERSIONS);
  const version = versions.find((each) => spellingOf(each) === name.replace(/(\.0)?-?a$/, '-a'));
  if (!version) {
    throw new AslError('input', `there is no architecture '${name}'`, {
      advice: CORES.has(name)
        ? `it is a core: use --cpu ${name}`
        : 'the versions are armv8-a to armv8.9-a and armv9-a to armv9.6-a, as in armv8.2-a+sve',
    });
  }
  const present = new Set(versionsUpTo(version));
  const included = [...present].map((each) => VERSIONS[each]);
  add(
    present,
    included.flatMap(({ requires, assumes }) => [...words(requires), ...words(assumes)]),
  );
  extend(present, extensions);
  return { ...NO_CORE, name: text, features: tabulate(present, []), hasOthers: false };
}

/** Applies extensions from left to right, and returns the features that they name. */
function extend(present: Set<string>, extensions: readonly string[]): string[] {
  return extensions.flatMap((extension) => {
    const removes = extension.startsWith('no');
    const name = removes ? extension.slice(2) : extension;
    const features = featuresOfExtension(name);
    if (name === 'crypto' && present.has('v8Ap4')) features.push(...words(LATER_CRYPTO));
    if (removes) removeFeatures(present, features);
    else add(present, features);
    return features;
  });
}

function featuresOfExtension(name: string): string[] {
  const spell = (feature: string): string => feature.toLowerCase().replaceAll('_', '-');
  const features =
    EXTENSIONS.get(name) ?? [...NEEDS.keys()].find((feature) => spell(feature) === spell(name));
  if (features) return words(features);
  throw new AslError('input', `there is no extension '${name}'`, {
    advice: similar(name, [...EXTENSIONS.keys(), ...[...NEEDS.keys()].map(spell)]),
  });
}

/** A processor has at most one of each group. The later to be asked for stays. */
const EXCLUSIVE = ['PACQARMA5 PACQARMA3 PACIMP', 'EPAC PAuth2', 'CSV2_1p1 CSV2_2', 'E2H0 SRMASK'].map(words);

/** Adds features, what they need, and what the version requires along with any that is new. */
function add(present: Set<string>, features: readonly string[]): void {
  const before = new Set(present);
  const isNew = (name: string): boolean => present.has(name) && !before.has(name);
  const conditions = [...present]
    .flatMap((name) => words(VERSIONS[name]?.requiresIf))
    .map((condition) => condition.split('>'));
  for (let coming = features; coming.length > 0;) {
    addFeatures(present, coming);
    coming = conditions.flatMap(([given, then]) => (isNew(given) && !present.has(then) ? then : []));
  }
  for (const group of EXCLUSIVE) {
    const winner = group.findLast(isNew);
    if (winner)
      removeFeatures(
        present,
        group.filter((name) => name !== winner),
      );
  }
}
