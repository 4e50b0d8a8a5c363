import asl0 from './grammar/asl0.ohm';
import asl1 from './grammar/asl1.ohm';
import common from './grammar/common.ohm';
import type { Dialect } from './source.js';

const TERMINAL = /\/\/.*|"([^"\n]+)"/g;
const FIRST_CODE = 0x100;

function terminalsOf(grammar: string): string[] {
  return [...grammar.matchAll(TERMINAL)].flatMap((match) => match[1] ?? []);
}

/**
 * The tokens that the grammars name. Ohm is given one character for each, which leaves it several
 * times less to match and to memoise than the text would.
 */
export class Vocabulary {
  readonly terminals: Record<Dialect, ReadonlySet<string>> = {
    asl0: new Set(terminalsOf(common + asl0)),
    asl1: new Set(terminalsOf(common + asl1)),
  };
  private readonly all = [...new Set([...this.terminals.asl0, ...this.terminals.asl1])];
  private readonly codes = new Map(this.all.map((name, i) => [name, String.fromCharCode(FIRST_CODE + i)]));

  encode(terminal: string): string {
    return this.codes.get(terminal) ?? '?';
  }

  decode(code: string): string | undefined {
    return this.all[code.charCodeAt(0) - FIRST_CODE];
  }

  encodedGrammar(dialect: Dialect): string {
    return (common + (dialect === 'asl0' ? asl0 : asl1)).replace(TERMINAL, (_, terminal?: string) =>
      terminal === undefined ? '' : `"${this.encode(terminal)}"`,
    );
  }
}

let shared: Vocabulary | undefined;

export function vocabulary(): Vocabulary {
  return (shared ??= new Vocabulary());
}
