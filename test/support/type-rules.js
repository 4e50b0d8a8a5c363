import { check } from '../../src/check/check.js';
import { bareMachine } from './asl.js';

const machine = bareMachine();

/** The faults that `asl check` finds in a program. */
export function faultsIn(text, traits = {}) {
  const files = [{ file: 'test.asl', text, dialect: 'asl1', ...traits }];
  return check(machine, { pages: [], shared: [], damage: [], files }).faults;
}

/** The rule's name; for what typing itself refuses, the kind of the error. */
export function ruleOf({ kind, details }) {
  return details.rule?.replace('TypingRule.', '') ?? kind;
}
