import type { Call, Declaration, Expression, Pragma, Statement } from './ast.js';
import { AslError, limitError } from './diagnostic.js';
import { withLayout } from './layout.js';
import { tokenize, type Token } from './lexer.js';
import { Matcher, type OhmModule } from './matcher.js';
import { looksOlder, withImplicitParameters } from './older-asl1.js';
import { modernTokens } from './older-tokens.js';
import { hasBareStatements, hasMain, mayHoldCalls, programOf, type ScriptItem } from './script.js';
import { siteOf, type Dialect, type Source } from './source.js';
import { walk } from './walk.js';

export interface ParseLimits {
  /** Depth of brackets and blocks. Operators may chain five times as far. */
  readonly nesting: number;
  /** Tokens in one definition or block. */
  readonly tokens: number;
  /** Characters in one ASL file or block. */
  readonly source: number;
}

export const DEFAULT_PARSE_LIMITS: ParseLimits = { nesting: 200, tokens: 100_000, source: 1 << 22 };

/** Keeps trees between runs. The key holds all that a tree depends on but the parser itself. */
export interface TreeCache {
  get(key: string): unknown;
  set(key: string, tree: unknown): void;
}

export interface ParserOptions {
  /** Called only when a text is not in the cache, as Ohm is slow to load. */
  readonly loadOhm: () => OhmModule;
  readonly cache?: TreeCache;
  readonly limits?: ParseLimits;
}

type Rule = 'declarations' | 'statements' | 'script' | 'expression';

const BEGINS_FUNCTION = /^(func|accessor|pure|readonly|noreturn|impdef|implementation)$/;
const BEGINS_DATA = /^(type|config|constant|var|let)$/;
const DECLARES_MAIN = /^(?:\w+ +)*main *\(/m;
const OLDER_ADVICE = "this looks like older ASL1, which only 'asl check' reads; to run it, write 'end;'";
const MOST_RECENT = 256;
const matchers = new Map<Dialect, Matcher>();

export class Parser {
  private readonly limits: ParseLimits;
  /** A page's encodings share its Operation, and ask for it one after another. */
  private readonly recent = new Map<string, unknown>();

  constructor(private readonly options: ParserOptions) {
    this.limits = options.limits ?? DEFAULT_PARSE_LIMITS;
  }

  declarations(source: Source): Declaration[] {
    return this.topLevel(source).filter((node) => node.kind !== 'pragma');
  }

  /** The pragmas among a file's declarations. They declare nothing, but must be well typed. */
  pragmas(source: Source): Pragma[] {
    const nodes = source.text.includes('pragma') ? attempt(() => this.topLevel(source)) : [];
    return nodes instanceof AslError ? [] : nodes.filter((node) => node.kind === 'pragma');
  }

  /** As `declarations`, but a file with no `main` may have bare statements, which then become its `main`. */
  program(source: Source): Declaration[] {
    const declared = attempt(() => this.declarations(source));
    const isWhole =
      declared instanceof AslError
        ? declared.kind !== 'syntax' || DECLARES_MAIN.test(source.text)
        : hasMain(declared);
    const mayBeScript = declared instanceof AslError || mayHoldCalls(declared);
    const items = !isWhole && mayBeScript ? attempt(() => this.cached(source, 'script') as ScriptItem[]) : [];
    if (!(items instanceof AslError) && hasBareStatements(items)) return programOf(items, source.text.length);
    if (!(declared instanceof AslError)) return declared;
    // The reading that got further is the one that was meant.
    const reach = ({ details }: AslError): number => details.site?.start ?? 0;
    const error =
      items instanceof AslError && items.kind === 'syntax' && reach(items) > reach(declared)
        ? items
        : declared;
    throw source.older || !looksOlder(source)
      ? error
      : new AslError(error.kind, error.message, { ...error.details, advice: OLDER_ADVICE });
  }

  statements(source: Source): Statement[] {
    return this.cached(source, 'statements') as Statement[];
  }

  expression(source: Source): Expression {
    this.checkSize(source);
    return this.parse(source, 'expression') as Expression;
  }

  hasTree(source: Source, rule: Rule): boolean {
    return this.options.cache?.get(this.keyOf(source, rule)) !== undefined;
  }

  private topLevel(source: Source): (Declaration | Pragma)[] {
    return this.cached(source, 'declarations') as (Declaration | Pragma)[];
  }

  private keyOf({ dialect, older, text }: Source, rule: Rule): string {
    return `${older ? 'older' : dialect} ${rule} ${this.limits.nesting} ${this.limits.tokens}\n${text}`;
  }

  private cached(source: Source, rule: Rule): unknown {
    const { cache } = this.options;
    this.checkSize(source);
    const key = this.keyOf(source, rule);
    let tree = this.recent.get(key) ?? cache?.get(key);
    if (tree === undefined) {
      tree = this.parse(source, rule);
      cache?.set(key, tree);
    }
    if (this.recent.size >= MOST_RECENT) this.recent.clear();
    this.recent.set(key, tree);
    return tree;
  }

  private parse(source: Source, rule: Rule): unknown {
    const tokens = tokenize(source);
    if (source.older) return withImplicitParameters(source, this.match(source, modernTokens(tokens), rule));
    if (source.dialect === 'asl1' || rule === 'expression') return this.match(source, tokens, rule);
    const trees: unknown[] = [];
    const errors: unknown[] = [];
    for (const reading of withLayout(source, tokens, rule !== 'statements')) {
      try {
        trees.push(this.match(source, reading, rule));
      } catch (error) {
        errors.push(error);
      }
    }
    if (trees.length === 0) throw errors[0];
    if (trees.length === 1) return trees[0];
    const tab = tokens.find((token) => token.indentation?.includes('\t')) ?? tokens[0];
    throw new AslError(
      'syntax',
      'tabs and spaces are mixed, so that the blocks depend on the width of a tab',
      {
        site: siteOf(source, tab),
        advice: 'indent with spaces alone or with tabs alone',
      },
    );
  }

  private match(source: Source, tokens: Token[], rule: Rule): unknown {
    const pieces = rule === 'declarations' ? splitDefinitions(tokens, source.dialect) : [tokens];
    const trees = pieces.map((piece) => this.matchPiece(source, piece, rule));
    return rule === 'expression' ? trees[0] : trees.flat();
  }

  private matchPiece(source: Source, tokens: Token[], rule: Rule): unknown {
    const { nesting, tokens: mostTokens } = this.limits;
    if (tokens.length > mostTokens) {
      throw limitError(
        'tokens',
        mostTokens,
        'this definition is too long',
        siteOf(source, tokens[mostTokens]),
      );
    }
    const tooDeep = (at: Token | Expression): AslError =>
      limitError('nesting', nesting, 'the text is nested too deeply', siteOf(source, at));
    let depth = 0;
    for (const token of tokens) {
      depth += DEPTH_CHANGE.get(token.terminal) ?? 0;
      if (depth > nesting) throw tooDeep(token);
    }
    let matcher = matchers.get(source.dialect);
    if (!matcher)
      matchers.set(source.dialect, (matcher = new Matcher(this.options.loadOhm(), source.dialect)));
    let tree: unknown;
    try {
      tree = matcher.match(source, tokens, rule);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      const message = `the text is nested too deeply for JavaScript's stack (limit 'nesting' is ${nesting})`;
      throw new AslError('limit', message, { site: siteOf(source, tokens[0]) });
    }
    walk(tree, (node, level) => {
      if (level > 5 * nesting) throw tooDeep(node as Expression);
      if (node.kind === 'call' && (node as Call).elided) throw strayElision(source, node as Call);
    });
    return tree;
  }

  private checkSize(source: Source): void {
    const most = this.limits.source;
    if (source.text.length > most)
      throw limitError('source', most, 'this text is too long', { source, start: most, end: most + 1 });
  }
}

const DEPTH_CHANGE = new Map(
  Object.entries({
    '(': 1,
    '[': 1,
    '{': 1,
    '[[': 2,
    '<indent>': 1,
    ')': -1,
    ']': -1,
    '}': -1,
    '<dedent>': -1,
  }),
);

function attempt<T>(parse: () => T): T | AslError {
  try {
    return parse();
  } catch (error) {
    if (error instanceof AslError) return error;
    throw error;
  }
}

function strayElision(source: Source, call: Call): AslError {
  return new AslError(
    'syntax',
    'a parameter can be left out only where the call initialises a declared bits(N)',
    {
      site: siteOf(source, call),
      advice: `give it, as in ${call.name}{64}`,
    },
  );
}

/** Ohm's memory grows with its input, so a file is matched one definition at a time. */
function splitDefinitions(tokens: Token[], dialect: Dialect): Token[][] {
  const pieces: Token[][] = [[]];
  let depth = 0;
  let inBody = false;
  tokens.forEach((token, i) => {
    const { terminal } = token;
    if (terminal === '<indent>') depth++;
    if (terminal === '<dedent>') depth--;
    const leads = BEGINS_FUNCTION.test(terminal) || (BEGINS_DATA.test(terminal) && !inBody);
    const begins =
      dialect === 'asl0'
        ? terminal === '<newline>' && depth === 0
        : leads && tokens[i - 1]?.terminal === ';' && tokens[i + 1]?.terminal !== 'getter';
    if (begins && i > 0) pieces.push([]);
    inBody = terminal === 'begin' || (inBody && !begins);
    pieces[pieces.length - 1].push(token);
  });
  return pieces;
}
