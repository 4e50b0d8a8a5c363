/** Every feature is on unless it, or one that it builds on, is switched off. */
import { closestName } from '../parser/closest-name.js';
import { AslError } from '../parser/diagnostic.js';
import type { Spec } from '../spec/spec.js';
import { projectDefinitions } from './layers.js';

/** A feature, and those that cannot be there without it. */
const DEPENDENTS: readonly [string, RegExp][] = [
  ['SVE', /^(SVE2|SVE_(?!B16B16|BFSCALE|AES2)|F32MM|F64MM)/],
  ['SVE2', /^(SVE2p\d|SVE_(AES|PMULL128|BitPerm|SHA3|SM4|F16F32MM))$/],
  ['SVE2p1', /^SVE2p[2-9]$/],
  ['SME', /^(SME.|SSVE_)/],
  ['SME2', /^(SME2p\d|SME_(F16F16|B16B16|F8F16|F8F32|LUTv2|MOP4|TMOP)|SSVE_)/],
  ['SME2p1', /^SME2p[2-9]$/],
  ['LSE', /^LSE128$/],
  ['LRCPC', /^LRCPC\d$/],
  ['LRCPC2', /^LRCPC3$/],
  ['MTE', /^MTE./],
  ['FlagM', /^FlagM2$/],
  ['PAuth', /^(PAuth.|FPAC)/],
  ['FP8', /^(FP8.|SSVE_FP8|SME_F8|F8F)/],
];

/** Each feature that the spec or the project's ASL names, without `FEAT_`. */
export function knownFeatures(spec: Spec): Set<string> {
  const definitions = [
    ...spec.shared.flat(),
    ...projectDefinitions('platform'),
    ...projectDefinitions('helpers'),
  ];
  const blocks = spec.pages.flatMap(({ operation, encodings }) => [
    ...operation,
    ...encodings.flatMap(({ decode }) => decode),
  ]);
  const texts = [...definitions.map(({ source }) => source), ...blocks].map(({ text }) => text);
  return new Set([
    ...DEPENDENTS.map(([name]) => name),
    ...texts.flatMap((text) => text.match(/(?<=\bFEAT_)\w+/g) ?? []),
  ]);
}

/** Takes names in either case, with or without `FEAT_`. A name that nothing tests is refused, as it would do nothing. */
export function featureTest(spec: Spec, switchedOff: readonly string[]): (label: string) => boolean {
  if (switchedOff.length === 0) return () => true;
  const known = [...knownFeatures(spec)];
  const off = new Set(
    switchedOff.map((given) => {
      const name = given.replace(/^FEAT_/i, '');
      const match = known.find((feature) => feature.toLowerCase() === name.toLowerCase());
      if (match) return match;
      const closest = closestName(name, known);
      throw new AslError('input', `the loaded spec has no feature '${given}'`, {
        advice: closest && `a similar name is '${closest}'`,
      });
    }),
  );
  const dependents: RegExp[] = [];
  const isOff = (name: string): boolean => off.has(name) || dependents.some((pattern) => pattern.test(name));
  for (const [base, pattern] of DEPENDENTS) if (isOff(base)) dependents.push(pattern);
  return (label) => !isOff(label.slice('FEAT_'.length));
}
