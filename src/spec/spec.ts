import type { Definition } from '../parser/outline.js';
import { DecodeTable } from './decode-table.js';
import type { Bundle, Instruction, Page } from './model.js';

function instructionsOf(pages: readonly Page[]): Instruction[] {
  return pages.flatMap((page) => page.encodings.map((encoding) => ({ page, encoding })));
}

function globPattern(glob: string): RegExp {
  const escaped = glob.replace(/[.+^${}()|[\]\\]/g, '\\$&');
  return new RegExp(`^${escaped.replace(/\*+/g, '.*').replaceAll('?', '.')}$`, 'i');
}

/** The pages and shared pseudocode that are loaded. Get one from `loadSpec`. */
export class Spec {
  /** What the user should know about how the files were read. */
  readonly notes: readonly string[];
  /** @internal */
  readonly pages: readonly Page[];
  /** @internal One list for each `--spec` that has any. */
  readonly shared: readonly (readonly Definition[])[];
  /** @internal */
  readonly whole: boolean;
  /** @internal Aliases are left out, and so is an encoding whose name an earlier one has. */
  readonly instructions: readonly Instruction[];
  /** @internal */
  readonly table: DecodeTable;
  /** @internal */
  readonly aliases: DecodeTable;

  /** @internal A lone page goes before a release, so that it is the text that runs. */
  constructor(bundles: readonly Bundle[]) {
    const isRelease = ({ whole, shared }: Bundle): boolean => whole || shared.length > 0;
    const ordered = [...bundles.filter((bundle) => !isRelease(bundle)), ...bundles.filter(isRelease)];
    const lists = ordered.map(({ pages }) => instructionsOf(pages.filter((page) => !page.aliasOf)));
    const seen = new Set<string>();
    this.notes = bundles.flatMap(({ notes }) => notes);
    this.pages = ordered.flatMap(({ pages }) => pages);
    this.shared = ordered.map(({ shared }) => shared).filter((shared) => shared.length > 0);
    this.whole = bundles.some(({ whole }) => whole);
    this.instructions = lists.flat().filter(({ encoding: { name } }) => !seen.has(name) && seen.add(name));
    this.table = new DecodeTable(lists);
    this.aliases = new DecodeTable([instructionsOf(this.pages.filter((page) => page.aliasOf))]);
  }

  /** The names of the encodings whose own name, page or mnemonic fits `glob`, in either case. */
  encodingNames(glob = '*'): string[] {
    return this.select(glob).map(({ encoding }) => encoding.name);
  }

  /** @internal */
  select(glob: string): Instruction[] {
    const pattern = globPattern(glob);
    return this.instructions.filter(({ page, encoding }) =>
      [encoding.name, page.id, page.title, encoding.syntax.split(/[\s{<]/)[0]].some((name) =>
        pattern.test(name),
      ),
    );
  }
}
