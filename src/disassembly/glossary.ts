/** The part of a page's notation that is for one of its encodings. */
import type { Encoding, Instruction } from '../spec/model.js';
import { unpackNotation, type Explanation, type Template } from '../spec/notation.js';

export interface Glossary {
  readonly templates: readonly Template[];
  readonly equivalent?: string;
  readonly explanations: readonly Explanation[];
  /** Undefined if the page has none, or several that its words do not tell apart. */
  explanationOf(symbol: string): Explanation | undefined;
}

const FOR_VARIANTS = /^For (?:the (.{1,300}?) variants?|encoding [^:]{1,60}): /;
/** The rules are regular expressions, so the text that they search is bounded. Arm's longest has under 4,000. */
const LONGEST = 6000;

const glossaries = new WeakMap<Encoding, Glossary>();

function oneLine({ text }: Explanation): string {
  return text.replace(/\s+/g, ' ').replaceAll('–', '-');
}

export function wordsOf(explanation: Explanation): string {
  return oneLine(explanation).replace(FOR_VARIANTS, '');
}

/** A converter may have changed a symbol's case, or its bar to a space. */
function looseKey(symbol: string): string {
  return symbol.toLowerCase().replace(' ', '|');
}

/** Whether "For the 32-bit and 64-bit variant" takes in an encoding with a label such as "Post-index, 64-bit". */
function isForLabel(explanation: Explanation, label: string): boolean {
  const variants = FOR_VARIANTS.exec(oneLine(explanation))?.[1]?.toLowerCase().replaceAll('"', '');
  if (variants === undefined) return true;
  const parts = label.toLowerCase().split(', ');
  const names = [...parts, parts.join(', '), parts.join(' '), [...parts].reverse().join(' ')];
  const listed = `, ${variants.replace(/,? and /g, ', ')}, `;
  return names.some((name) => listed.includes(`, ${name.replace(/,? and /g, ', ')}, `));
}

export function glossaryOf({ page, encoding }: Instruction): Glossary {
  const known = glossaries.get(encoding);
  if (known) return known;
  const notation = unpackNotation(page.notation);
  const position = page.encodings.indexOf(encoding);
  const { templates = [{ text: encoding.syntax }], equivalent } = notation.forms[position] ?? {};
  const explanations = notation.explanations.filter(
    (each) =>
      each.text.length <= LONGEST && (each.encodings?.includes(position) ?? isForLabel(each, encoding.label)),
  );
  const explanationOf = (symbol: string): Explanation | undefined => {
    const exact = explanations.filter((each) => each.symbol === symbol);
    const found =
      exact.length > 0
        ? exact
        : explanations.filter((each) => !each.encodings && looseKey(each.symbol) === looseKey(symbol));
    return found.length === 1 ? found[0] : undefined;
  };
  const glossary = { templates, equivalent, explanations, explanationOf };
  glossaries.set(encoding, glossary);
  return glossary;
}
