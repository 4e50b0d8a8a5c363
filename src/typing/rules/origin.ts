/** Whose text a definition is, which decides how much its signature can be trusted. */
import type { Source } from '../../parser/source.js';
import type { Entry, Layer } from '../layer.js';
import { VAGUE } from './symbolic/domain.js';
import { anonymous, integerIn, type StaticType } from './types/static-type.js';

/** ASL0 and older ASL1 have no type rules. In them, only widths that are certain to differ are reported. */
export function followsReference({ dialect, older }: Source): boolean {
  return dialect === 'asl1' && !older;
}

const isLibrary = ({ layer }: Entry): boolean => layer.traits.name === 'standard library';

/** It is in the ASL Reference's own standard library. */
export function isStandard(entry: Entry): boolean {
  return isLibrary(entry) && /\/(bits|integers|reals|shifts)\.asl$/.test(entry.source.file);
}

export function isAsl0Spelling(entry: Entry): boolean {
  return isLibrary(entry) && entry.source.dialect === 'asl0';
}

/** ASL0 and the project's platform state neither purity nor every constraint, so their callers get the benefit of the doubt. */
export function isLax(entry: Entry): boolean {
  return (
    !followsReference(entry.source) || (entry.layer.traits.primitives !== undefined && !isStandard(entry))
  );
}

/** The platform's stand-in for a function of the release, which may take fewer widths than the release's own. */
export function standsIn({ layer, declaration }: Entry, layers: readonly Layer[]): boolean {
  return (
    layer.traits.name === 'platform' &&
    layers.some((each) => each.traits.unsetIsUnmodelled && each.has(declaration.name))
  );
}

/** What a lax definition gives, in a form that fits wherever its kind and width do. */
export function asGiven(type: StaticType): StaticType {
  if (type.kind === 'integer') return integerIn(VAGUE);
  return type.kind === 'tuple' && !type.name ? { ...type, items: type.items.map(asGiven) } : anonymous(type);
}
