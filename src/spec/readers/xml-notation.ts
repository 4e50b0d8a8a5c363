/** `<explanations>`, and the templates beyond an encoding's first. */
import { XmlElement, XmlText, type XmlNode } from '@rgrove/parse-xml';
import { packNotation, type Explanation, type Forms } from '../notation.js';
import { children, descendants, prose } from './xml-file.js';

const ON_OWN_LINE = new Set(['param', 'content', 'listitem', 'list', 'entry', 'after']);
/** Arm's longest page has under 50. */
const MOST_EXPLANATIONS = 200;

function linesOf(node: XmlNode): string {
  if (node instanceof XmlText) return node.text.replace(/\s+/g, ' ');
  if (!(node instanceof XmlElement)) return '';
  const text = node.children.map(linesOf).join('');
  return ON_OWN_LINE.has(node.name) ? `\n${text}\n` : node.name === 'para' ? `${text} ` : text;
}

function explanationOf(element: XmlElement, names: readonly string[]): Explanation {
  const [body] = [...children(element, 'account'), ...children(element, 'definition')];
  const [table] = children(body, 'table');
  const listed = (element.attributes.enclist ?? '').split(/[\s,]+/);
  return {
    symbol: prose(children(element, 'symbol')[0]),
    encodings: names.flatMap((name, i) => (listed.includes(name) ? i : [])),
    text: [...children(body, 'intro'), ...children(body, 'after')]
      .map(linesOf)
      .join('')
      .replace(/ +/g, ' ')
      .replace(/ ?\n[ \n]*/g, '\n')
      .trim(),
    table: table && descendants(table, 'row').map((row) => children(row, 'entry').map(prose)),
  };
}

function formsOf(encoding: XmlElement): Forms {
  const templates = children(encoding, 'asmtemplate').map((template) => ({
    text: prose(template),
    comment: template.attributes.comment,
  }));
  return {
    templates: templates.length > 1 ? templates : undefined,
    equivalent: prose(children(children(encoding, 'equivalent_to')[0], 'asmtemplate')[0]) || undefined,
  };
}

/** AArch32's pages list only one encoding of a class, where the explanation is for all of them. */
function forWholeClasses(explanations: readonly Explanation[], classes: readonly number[][]): Explanation[] {
  const meets = ({ encodings }: Explanation, positions: number[]): boolean =>
    positions.some((position) => encodings!.includes(position));
  return explanations.map((explanation) => {
    const rivals = explanations.filter(
      (other) => other !== explanation && other.symbol === explanation.symbol,
    );
    const whole = classes.filter(
      (each) => meets(explanation, each) && !rivals.some((rival) => meets(rival, each)),
    );
    return { ...explanation, encodings: [...new Set([...explanation.encodings!, ...whole.flat()])] };
  });
}

export function xmlNotation(root: XmlElement): string {
  const classes = descendants(root, 'iclass');
  const encodings = classes.flatMap((iclass) => children(iclass, 'encoding'));
  const names = encodings.map(({ attributes }) => attributes.name ?? '');
  const explanations = children(root, 'explanations')
    .flatMap((list) => children(list, 'explanation'))
    .slice(0, MOST_EXPLANATIONS)
    .map((element) => explanationOf(element, names));
  const ofAArch32 = classes
    .filter(({ attributes }) => /32$/.test(attributes.isa ?? ''))
    .map((iclass) => children(iclass, 'encoding').map((encoding) => encodings.indexOf(encoding)));
  return packNotation({
    explanations: ofAArch32.length > 0 ? forWholeClasses(explanations, ofAArch32) : explanations,
    forms: encodings.map(formsOf),
  });
}
