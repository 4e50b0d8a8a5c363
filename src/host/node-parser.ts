import type { OhmModule } from '../parser/matcher.js';
import { Parser, type ParseLimits } from '../parser/parser.js';
import { Cache } from './cache.js';
import loadOhm from './load-ohm.cjs';

/** A parser that keeps its trees in the user's cache, and loads Ohm only for text that is new. */
export function createParser(limits?: ParseLimits, cached = true): Parser {
  return new Parser({
    loadOhm: () => loadOhm() as OhmModule,
    cache: cached ? new Cache('trees', PARSER_FINGERPRINT) : undefined,
    limits,
  });
}
