import { AslError } from '../../parser/diagnostic.js';
import type { Session } from '../session.js';
import type { Line } from '../view/text.js';

export interface Command {
  /** Its name, then its other spellings. */
  readonly names: readonly string[];
  readonly usage?: string;
  readonly summary: string;
  /** For `help NAME`. */
  readonly more?: string;
  /** What Enter does after it: the same again, or the bare command, which goes on from where it left off. */
  readonly repeats?: 'same' | 'bare';
  /** A format such as `/x` is the start of `argument`. */
  run(session: Session, argument: string): Line[];
}

export function refusal(message: string, advice?: string): AslError {
  return new AslError('input', message, { advice });
}

export function countOf(argument: string): number {
  if (argument === '') return 1;
  if (/^\d{1,15}$/.test(argument) && Number(argument) > 0) return Number(argument);
  throw refusal(`'${argument}' is not a count`, 'give a whole number from 1 up');
}

export function needed(argument: string, what: string, example: string): string {
  if (argument === '') throw refusal(`this command needs ${what}`, `for example ${example}`);
  return argument;
}
