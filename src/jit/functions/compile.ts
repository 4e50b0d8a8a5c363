/**
 * Compiles an ASL function that is called often, as it stands, for any arguments. That serves where each opcode runs too
 * few times to be specialised, as in a batch of cases. It takes the same steps as the tree-walker, and fails in the same way.
 */
import { located } from '../../interp/interruption.js';
import type { FunctionCompiler } from '../../interp/walker.js';
import { budget } from '../../runtime/limits.js';
import { canGenerateCode } from '../emit.js';
import { writeBlock } from './statements.js';
import { Writer } from './writer.js';

/** Compiling a function costs about as much as walking it this many times. */
export const CALLS_BEFORE_COMPILING = 200;

export const compileFunction: FunctionCompiler['compile'] = (walker, { block }) => {
  if (!canGenerateCode()) return undefined;
  try {
    const out = new Writer(walker);
    writeBlock(out, block, 0);
    const source = [
      '"use strict";',
      ...[...out.constants.values()].map((name, i) => `const ${name}=constants[${i}];`),
      ...out.kept.map((name) => `let ${name};`),
      `return (function(f){let at=0${Array.from({ length: out.temporaries }, (_, i) => `,t${i}`).join('')};try{`,
      ...out.lines,
      '}catch(error){throw at===0?error:located(error,sites[at]);}});',
    ];
    // eslint-disable-next-line no-new-func
    const make = new Function('w', 'budget', 'located', 'sites', 'constants', source.join('\n'));
    return make(walker, budget, located, out.sites, [...out.constants.keys()]);
  } catch {
    // The stack is nearly full, or a primitive cannot be typed. The tree-walker reports that, if it gets so far.
    return undefined;
  }
};
