import type { Spec } from '../../spec/spec.js';
import { projectDefinitions } from '../layers.js';
import { NEEDS } from './features.js';

const searched = new WeakMap<Spec, Set<string>>();

/** Without `FEAT_`. A look-behind would do, at ten times the cost. */
export function featuresNamedIn(text: string): string[] {
  return text.match(/\bFEAT_\w+/g)?.map((label) => label.slice('FEAT_'.length)) ?? [];
}

/** Each feature that the spec or the project names, without `FEAT_`. */
export function knownFeatures(spec: Spec): Set<string> {
  if (!searched.has(spec)) searched.set(spec, search(spec));
  return searched.get(spec)!;
}

function search(spec: Spec): Set<string> {
  const definitions = [...spec.shared.flat(), ...projectDefinitions('platform')];
  const blocks = spec.pages.flatMap(({ operation, encodings }) => [
    ...operation,
    ...encodings.flatMap(({ decode }) => decode),
  ]);
  const texts = [...definitions.map(({ source }) => source), ...blocks].map(({ text }) => text);
  return new Set([...NEEDS.keys(), ...texts.flatMap((text) => featuresNamedIn(text))]);
}
