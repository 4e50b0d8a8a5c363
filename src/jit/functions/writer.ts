/** The JavaScript of one function as it is written. As in emit.ts, all but numbers is passed in a table of constants. */
import type { Walker } from '../../interp/walker.js';
import type { Site } from '../../parser/source.js';
import { KnownValues } from './known-values.js';

/** In the source, `w` is the walker, `f` the frame, and `at` the site of the step that is in progress. */
export class Writer {
  readonly lines: string[] = [];
  readonly constants = new Map<unknown, string>();
  /** The variables that outlast a call. */
  readonly kept: string[] = [];
  readonly sites: (Site | undefined)[] = [undefined];
  readonly known: KnownValues;
  temporaries = 0;
  private labels = 0;

  constructor(readonly walker: Walker) {
    this.known = new KnownValues(walker);
  }

  add(line: string): void {
    this.lines.push(line);
  }

  /** Any line that can throw. What it throws is placed at `site`, as the tree-walker places it, or is left as it is. */
  attempt(site: Site | undefined, line: string): void {
    this.add(`at=${site ? this.sites.push(site) - 1 : 0};${line}`);
  }

  constant(value: unknown): string {
    if (typeof value === 'boolean' || Number.isSafeInteger(value)) return `(${value})`;
    let name = this.constants.get(value);
    if (!name) this.constants.set(value, (name = `k${this.constants.size}`));
    return name;
  }

  /** They are used as a stack: an expression leaves its value in one, and may change those above it. */
  temporary(depth: number): string {
    this.temporaries = Math.max(this.temporaries, depth + 1);
    return `t${depth}`;
  }

  keep(): string {
    this.kept.push(`s${this.kept.length}`);
    return this.kept.at(-1)!;
  }

  label(): string {
    return `l${this.labels++}`;
  }
}
