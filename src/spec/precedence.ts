/**
 * A user's page goes before the release beside it. If that page cannot run an opcode that it may be meant for, the
 * release must not run it either: the user would take Arm's answer for that of their own text.
 */
import { DamageError } from './damage/finding.js';
import type { Bundle, Encoding, Instruction, Page, Refusal } from './model.js';

type Identity = Pick<Page, 'id' | 'title'> & Partial<Pick<Page, 'encodings'>>;

export interface Arrangement {
  readonly bundles: Bundle[];
  /** The encodings of later bundles that must not run, and why. */
  readonly withheld: ReadonlyMap<Encoding, Refusal>;
}

const squeezed = (text: string): string => text.replace(/\s/g, '').toLowerCase();
const decodeText = ({ decode }: Encoding): string => squeezed(decode.map(({ text }) => text).join(''));
const mnemonics = (title: string): string[] =>
  title
    .replace(/\(.*/, '')
    .split(/[\s,]+/)
    .filter(Boolean);

/** The other copies of a page: those with its title, its id, or an encoding of one of its names. */
function twinsOf({ id, title, encodings = [] }: Identity, others: readonly Instruction[]): Instruction[] {
  const names = new Set([id, ...encodings.map(({ name }) => name)].map(squeezed));
  const isTwin = ({ page, encoding }: Instruction): boolean =>
    squeezed(page.title) === squeezed(title) ||
    names.has(squeezed(page.id)) ||
    names.has(squeezed(encoding.name));
  const pages = new Set(others.filter(isTwin).map(({ page }) => page));
  return others.filter(({ page }) => pages.has(page));
}

/** For a page with no twin: the encodings that have the most of the fields that it reads, and its mnemonic if it has one. */
function lookalikesOf(page: Page, others: readonly Instruction[]): Instruction[] {
  const own = mnemonics(page.title);
  const named =
    page.title === page.id
      ? others
      : others.filter((other) => mnemonics(other.page.title).some((word) => own.includes(word)));
  return page.encodings.flatMap(({ undrawnFields }) => {
    if (!undrawnFields) return [];
    const shared = named.map(
      ({ encoding: { diagram } }) =>
        undrawnFields.filter(({ name }) => diagram?.fields.some((field) => field.name === name)).length,
    );
    const most = shared.reduce((a, b) => Math.max(a, b), 0);
    return named.filter((_, i) => shared[i] === most);
  });
}

/** The twins' encodings that an encoding with no diagram surely stands for. */
function standsFor(encoding: Encoding, page: Page, twins: readonly Instruction[]): Instruction[] {
  const hasSyntax = (other: Encoding): boolean => squeezed(other.syntax) === squeezed(encoding.syntax);
  const tests: ((other: Encoding) => boolean)[] = [
    (other) => other.name === encoding.name,
    (other) => other.label === encoding.label && hasSyntax(other),
    (other) => encoding.syntax !== '' && hasSyntax(other),
  ];
  const drawn = twins.filter((twin) => twin.encoding.diagram);
  const one = tests
    .map((test) => drawn.filter((twin) => test(twin.encoding)))
    .find(({ length }) => length === 1);
  if (one) return one;
  const isOneClass =
    page.encodings.length === 1 && new Set(drawn.map((twin) => decodeText(twin.encoding))).size === 1;
  if (new Set(drawn.map((twin) => twin.page)).size > 1) return [];
  return isOneClass ? drawn : drawn.filter((twin) => decodeText(twin.encoding) === decodeText(encoding));
}

function withDiagramsFrom(twins: readonly Instruction[], page: Page, notes: string[]): Page {
  const encodings = page.encodings.flatMap((encoding) => {
    const lenders = encoding.diagram ? [] : standsFor(encoding, page, twins);
    if (lenders.length === 0) return [encoding];
    notes.push(`${encoding.name} of ${page.file} takes its diagram from ${lenders[0].page.file}`);
    const borrowed = lenders.map((lender) => ({ ...lender.encoding, decode: encoding.decode }));
    return lenders.length === 1 ? [{ ...borrowed[0], name: encoding.name }] : [encoding, ...borrowed];
  });
  return { ...page, encodings };
}

function refusalFor(page: Page, other: Page): Refusal {
  if (page.damaged) {
    const error = new DamageError([page.damaged]);
    return { message: `your page of ${other.title} cannot run: ${error.summary()}` };
  }
  return {
    message: `${page.file} has no usable diagram, and may be meant for this opcode in place of ${other.file}`,
    advice: `give it a diagram, or the title '${other.title}' and a line 'Encoding: NAME' over each decode; or run it by its name, ${page.encodings.find(({ diagram }) => !diagram)!.name}`,
  };
}

/** `loose` go before `releases`, and each before those after it. */
export function arrange(loose: readonly Bundle[], releases: readonly Bundle[]): Arrangement {
  const withheld = new Map<Encoding, Refusal>();
  const isDrawn = (page: Page): boolean => page.encodings.every(({ diagram }) => diagram);
  const isSound = (page: Page): boolean => page.aliasOf !== undefined || (!page.damaged && isDrawn(page));
  const arranged = loose.map((bundle, i) => {
    const { unreadable = [] } = bundle;
    if (bundle.pages.every(isSound) && unreadable.length === 0) return bundle;
    const others = [...loose.slice(i + 1), ...releases]
      .flatMap(({ pages }) => pages.filter(({ aliasOf }) => !aliasOf))
      .flatMap((page) => page.encodings.map((encoding) => ({ page, encoding })));
    for (const file of unreadable) {
      for (const { page, encoding } of twinsOf(file, others))
        withheld.set(encoding, { message: `your page of ${page.title} cannot be read: ${file.summary}` });
    }
    const notes = [...bundle.notes];
    const pages = bundle.pages.map((given) => {
      if (isSound(given)) return given;
      const twins = twinsOf(given, others);
      const page = withDiagramsFrom(twins, given, notes);
      if (isSound(page)) return page;
      for (const other of twins.length > 0 ? twins : lookalikesOf(page, others))
        withheld.set(other.encoding, refusalFor(page, other.page));
      return page;
    });
    return { ...bundle, pages, notes };
  });
  return { bundles: [...arranged, ...releases], withheld };
}
