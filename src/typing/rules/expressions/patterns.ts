/** TypingRule.PSingle, PRange, PMask and their kin. */
import type { Pattern } from '../../tree.js';
import type { Rules } from '../context.js';
import { constant } from '../symbolic/term.js';
import { expectSameWidth } from '../types/expectation.js';
import { bitsOf, describe, isSingular, UNKNOWN, type StaticType } from '../types/static-type.js';
import { isPromoted } from './operators.js';

/** `matched` is the type of the value that the pattern is tried on. */
export function checkPattern(rules: Rules, pattern: Pattern, matched: StaticType): void {
  switch (pattern.kind) {
    case 'compare': {
      const { value } = pattern;
      const type = rules.require('evaluable', 'a pattern', value, () => rules.expression(value));
      if (isPromoted(value))
        rules.report(
          'PRange',
          value,
          'real cannot be matched against integer',
          'write the bound as a real, as in 3.0',
        );
      else if (!isSingular(matched))
        rules.report('PSingle', value, `${describe(matched)} cannot be matched as a whole`);
      else expectSameWidth(rules, value, matched, type);
      return;
    }
    case 'mask':
      return void expectSameWidth(rules, pattern, matched, bitsOf(constant(BigInt(pattern.width))));
    case 'not':
      return checkPattern(rules, pattern.pattern, matched);
    case 'each':
      return pattern.patterns.forEach((item, i) =>
        checkPattern(rules, item, matched.kind === 'tuple' ? matched.items[i] : UNKNOWN),
      );
    case 'all':
    case 'oneOf':
      return pattern.patterns.forEach((option) => checkPattern(rules, option, matched));
  }
}
