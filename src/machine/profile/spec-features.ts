import type { Spec } from '../../spec/spec.js';
import { projectDefinitions } from '../layers.js';
import { NEEDS } from './features.js';

/** Each feature that the spec or the project names, without `FEAT_`. */
export function knownFeatures(spec: Spec): Set<string> {
  const definitions = [...spec.shared.flat(), ...projectDefinitions('platform')];
  const blocks = spec.pages.flatMap(({ operation, encodings }) => [
    ...operation,
    ...encodings.flatMap(({ decode }) => decode),
  ]);
  const texts = [...definitions.map(({ source }) => source), ...blocks].map(({ text }) => text);
  return new Set([...NEEDS.keys(), ...texts.flatMap((text) => text.match(/(?<=\bFEAT_)\w+/g) ?? [])]);
}
