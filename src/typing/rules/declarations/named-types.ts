import { siteOf } from '../../../parser/source.js';
import type { Entry } from '../../layer.js';
import type { Type } from '../../tree.js';
import type { Rules } from '../context.js';
import { structureSatisfies } from '../types/satisfaction.js';
import { anonymous, describe, type StaticType } from '../types/static-type.js';
import { checkStructure } from '../types/written-types.js';

/** TypingRule.DeclareType. */
export function checkNamedType(rules: Rules, { source, declaration }: Entry, declared: Type): StaticType {
  const structure = checkStructure(rules, declared);
  const supertype = declared.supertype && rules.type(declared.supertype);
  if (supertype && (supertype.kind !== structure.kind || !structureSatisfies(structure, supertype))) {
    const message = `${describe(structure)} cannot be a subtype of ${describe(anonymous(supertype))}`;
    rules.report('AnnotateExtraFields', siteOf(source, declaration), message);
  }
  return { ...structure, name: declaration.name, supertype };
}
