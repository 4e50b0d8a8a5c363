/** What an AArch32 page adds to an encoding: its instruction set, its length, and its CONSTRAINED UNPREDICTABLE cases. */
import type { XmlElement } from '@rgrove/parse-xml';
import { asHalfword, isOperand } from '../diagram.js';
import type { Constraint, Diagram, Encoding, Field } from '../model.js';
import { children, descendants, prose, type XmlFile } from './xml-file.js';

/** The pages name the common behaviours, and spell out the rest. */
const BEHAVIOURS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    NONE: 'It runs as written.',
    UNDEF: 'It is UNDEFINED.',
    NOP: 'It does nothing.',
    UNKNOWN: 'Its destination becomes UNKNOWN.',
    UNCOND: 'It runs whatever its condition.',
    COND: 'It runs if its condition holds.',
    WBSUPPRESS: 'It runs, and leaves the base register alone.',
    ADDITIONAL_DECODE: 'It runs, after this further decode:',
    EXECUTES_AS_IF: 'It runs as if',
    LDUNKNOWN: 'It loads, and its destination becomes UNKNOWN.',
    STUNKNOWN: 'It stores an UNKNOWN value.',
    BASEUNKNOWN: 'It stores, with an UNKNOWN value for the base register.',
  }),
);

function behaviour(type: XmlElement): string {
  const name = type.attributes.constraint?.replace(/^Constraint_/, '');
  if (!name) return prose(children(type, 'cu_type_text')[0]);
  const operands = children(type, 'cu_type_variable').map(({ attributes }) => attributes.value);
  return [BEHAVIOURS.get(name) ?? name, ...operands].join(' ');
}

function constraintsIn(parent: XmlElement): Constraint[] {
  return children(parent, 'constrained_unpredictables')
    .flatMap((group) => descendants(group, 'cu_case'))
    .map((each) => ({
      when: prose(children(each, 'cu_cause')[0]),
      allowed: children(each, 'cu_type').map(behaviour),
    }));
}

/** Some fixed bits are named only for Arm's index. As a field, one such as `SP` would hide the register from the Operation. */
function withoutLabels({ diagram, decode }: Encoding, regdiagram: XmlElement): Diagram {
  const words = new Set(decode.flatMap(({ text }) => text.split(/\W+/)));
  const shown = children(regdiagram, 'box').flatMap(({ attributes }) =>
    attributes.usename ? attributes.name.split('<')[0] : [],
  );
  const isField = (field: Field): boolean =>
    shown.includes(field.name) || words.has(field.name) || isOperand(diagram!, field);
  return { ...diagram!, fields: diagram!.fields.filter(isField) };
}

/** An A64 encoding is left as it is. */
export function inAArch32(file: XmlFile, iclass: XmlElement, encoding: Encoding): Encoding {
  const isa = iclass.attributes.isa?.toLowerCase();
  if (isa !== 'a32' && isa !== 't32') return encoding;
  const [regdiagram] = children(iclass, 'regdiagram');
  const diagram = withoutLabels(encoding, regdiagram);
  return {
    ...encoding,
    isa,
    diagram: regdiagram.attributes.form === '16' ? asHalfword(diagram) : diagram,
    constraints: [...constraintsIn(iclass), ...constraintsIn(file.root)],
  };
}
