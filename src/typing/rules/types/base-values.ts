import type { Site } from '../../../parser/source.js';
import type { Rules } from '../context.js';
import { valueOf } from '../symbolic/term.js';
import { anonymous, describe, type StaticType } from './static-type.js';

/** TypingRule.BaseValue: a variable with no initial value needs a type whose first value is known from the text. */
export function checkBaseValue(rules: Rules, at: Site, type: StaticType): void {
  const refuse = (part: StaticType, why: string): void =>
    rules.report(
      'BaseValue',
      at,
      `${describe(anonymous(part))} has no base value: ${why}`,
      'give an initial value',
    );
  // A set, as one type may stand in many places of another.
  const parts = new Set([type]);
  for (const part of parts) {
    const constraints = part.kind === 'integer' ? part.domain?.constraints : undefined;
    if (constraints?.symbolic.length) refuse(part, 'its constraints are not constant');
    else if (constraints?.known.length === 0)
      rules.report('BaseValue', at, 'this has no base value, as its constraints allow no value at all');
    else if (part.kind === 'bits' && (valueOf(part.width) ?? 0n) < 0n) refuse(part, 'its width is negative');
    else if (part.kind === 'array') parts.add(part.element);
    else if (part.kind === 'tuple') part.items.forEach((item) => parts.add(item));
    else if (part.kind === 'record') part.fields.forEach((field) => parts.add(field));
  }
}
