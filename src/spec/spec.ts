import { checkArgument, TEXT } from '../host/arguments.js';
import type { Definition } from '../parser/outline.js';
import { AslError } from '../parser/diagnostic.js';
import type { Source } from '../parser/source.js';
import type { Isa } from '../runtime/isa.js';
import { errorOf } from './damage/finding.js';
import { DecodeTable } from './decode-table.js';
import { isAArch32, isaOf, type Bundle, type Instruction, type Page } from './model.js';
import { arrange } from './precedence.js';
import type { RegisterPage } from './registers/model.js';

function instructionsOf(pages: readonly Page[]): Instruction[] {
  return pages.flatMap((page) => page.encodings.map((encoding) => ({ page, encoding })));
}

/** A folder with this many pages is taken for a release, even if it lacks some. */
const PAGES_IN_A_RELEASE = 500;

/** Shared pseudocode that is given alone, beside a release in the same dialect, is taken for an edited copy, and goes first. */
function librariesOf(bundles: readonly Bundle[]): (readonly Definition[])[] {
  const holders = bundles.filter(({ shared }) => shared.length > 0);
  const dialectOf = ({ shared }: Bundle): string => shared[0].source.dialect;
  const isCopy = (bundle: Bundle): boolean =>
    bundle.pages.length === 0 && dialectOf(bundle) === dialectOf(holders[0]);
  return [...holders.filter(isCopy), ...holders.filter((bundle) => !isCopy(bundle))].map(
    ({ shared }) => shared,
  );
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
  /** @internal Those of a lone page go before those of a release. */
  readonly registers: readonly RegisterPage[];
  /** @internal */
  readonly whole: boolean;
  /** @internal Aliases and damaged pages are left out, and so is an encoding whose name an earlier one has. */
  readonly instructions: readonly Instruction[];
  /** @internal */
  readonly table: DecodeTable;
  /** @internal */
  readonly aliases: DecodeTable;
  /** @internal One for each damaged line, unusable diagram and unreadable file. */
  readonly damage: readonly AslError[];
  /** @internal The instruction set that `table`, `aliases` and `whole` speak of, and that a state has unless it says. */
  readonly isa: Isa;
  private readonly views = new Map<Isa, Spec>();

  /**
   * @internal A lone page goes before a release, so that it is the text that runs. With an instruction set, `instructions`
   * has no others.
   */
  constructor(
    private readonly bundles: readonly Bundle[],
    notes: readonly string[] = [],
    only?: Isa,
  ) {
    this.isa = only ?? 'a64';
    const inSet = ({ encoding }: Instruction): boolean => isaOf(encoding) === this.isa;
    const isForeign = ({ pages }: Bundle): boolean =>
      pages.length > 0 && pages.every((page) => isAArch32(page) === (this.isa === 'a64'));
    const isRelease = ({ whole, shared, pages, isFallback }: Bundle): boolean =>
      whole || isFallback || shared.length > 0 || pages.length >= PAGES_IN_A_RELEASE;
    const { bundles: ordered, withheld } = arrange(
      bundles.filter((bundle) => !isRelease(bundle)),
      bundles.filter(isRelease),
    );
    const lists = ordered.map(({ pages }) => instructionsOf(pages.filter((page) => !page.aliasOf)));
    const seen = new Set<string>();
    this.notes = [...new Set([...ordered.flatMap((bundle) => bundle.notes), ...notes])];
    this.damage = bundles.flatMap(({ damage = [], unreadable = [] }) => [
      ...damage.flatMap(({ file, findings }) => findings.map((finding) => errorOf(file, finding))),
      ...unreadable.map(({ summary }) => new AslError('input', summary)),
    ]);
    this.pages = ordered.flatMap(({ pages }) => pages);
    this.shared = librariesOf([
      ...ordered.filter((bundle) => !isForeign(bundle)),
      ...ordered.filter(isForeign),
    ]);
    this.registers = bundles
      .map(({ registers = [] }) => registers)
      .sort((a, b) => Number(a.length >= PAGES_IN_A_RELEASE) - Number(b.length >= PAGES_IN_A_RELEASE))
      .flat();
    this.whole = bundles.some((bundle) => bundle.whole && !isForeign(bundle));
    this.instructions = lists
      .flat()
      .filter((instruction) => !only || inSet(instruction))
      .filter(({ page, encoding: { name } }) => !page.damaged && !seen.has(name) && seen.add(name));
    this.table = new DecodeTable(
      lists.map((list) => list.filter(inSet)),
      withheld,
    );
    this.aliases = new DecodeTable([instructionsOf(this.pages.filter((page) => page.aliasOf)).filter(inSet)]);
  }

  /** @internal The same pages, decoded as this instruction set. */
  for(isa: Isa): Spec {
    if (isa === this.isa) return this;
    if (!this.views.has(isa)) this.views.set(isa, new Spec(this.bundles, this.notes, isa));
    return this.views.get(isa)!;
  }

  /** @internal These pages, and those of `other` for whatever they do not cover. */
  over(other: Spec): Spec {
    const fallback = other.bundles.map((bundle) => ({ ...bundle, isFallback: true }));
    return new Spec([...this.bundles, ...fallback], this.notes);
  }

  /** @internal The same pages and shared pseudocode, with each piece of text as `edit` gives it. */
  withSources(edit: (source: Source) => Source): Spec {
    const bundles = this.bundles.map((bundle) => ({
      ...bundle,
      pages: bundle.pages.map((page) => ({
        ...page,
        encodings: page.encodings.map((encoding) => ({ ...encoding, decode: encoding.decode.map(edit) })),
        operation: page.operation.map(edit),
      })),
      shared: bundle.shared.map((definition) => ({ ...definition, source: edit(definition.source) })),
    }));
    return new Spec(bundles, this.notes).for(this.isa);
  }

  /** The names of the encodings whose own name, page or mnemonic fits `glob`, in either case. */
  encodingNames(glob = '*'): string[] {
    checkArgument('the glob', glob, TEXT);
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
