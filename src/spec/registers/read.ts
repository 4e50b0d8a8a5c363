/** One page of Arm's register release. */
import { asciiJson } from '../../host/bytes.js';
import type { XmlElement } from '@rgrove/parse-xml';
import { detectDialect } from '../../parser/dialect.js';
import type { Source } from '../../parser/source.js';
import { children, descendants, prose, XmlFile } from '../readers/xml-file.js';
import { accessOf } from './read-access.js';
import type {
  BitRange,
  FieldValue,
  RegisterDetails,
  RegisterField,
  RegisterLayout,
  RegisterPage,
} from './model.js';

const WIDEST = 256;
const LONGEST_ARRAY = 65536;

export function readRegisterPages(name: string, text: string): RegisterPage[] {
  const file = new XmlFile(name, text);
  const features = [...new Set(text.match(/(?<=\bFEAT_)\w+/g))];
  return descendants(file.root, 'register').map((register) => {
    const kind = kindOf(register);
    const mechanisms = descendants(register, 'access_mechanism').filter(
      (mechanism) => kind !== 'aarch32' && kind !== 'external' && descendants(mechanism, 'pstext').length > 0,
    );
    const blocks = mechanisms.map((mechanism) => descendants(mechanism, 'pstext')[0]);
    const details: RegisterDetails = {
      title: textOf(register, 'reg_long_name'),
      purpose: prose(descendants(children(register, 'reg_purpose')[0] ?? register, 'para')[0]),
      condition: textOf(register, 'reg_condition') || undefined,
      layouts: layoutsIn(file, children(register, 'reg_fieldsets')),
      texts: blocks.map((block) => accessText(file, block)),
    };
    const [array] = children(register, 'reg_array');
    const shortName = textOf(register, 'reg_short_name');
    if (!shortName) throw file.error(register, 'this register has no name');
    return {
      name: shortName,
      file: name,
      kind,
      count: array && numberIn(file, array, 'reg_array_end', LONGEST_ARRAY) + 1,
      accesses: mechanisms.map((mechanism) => accessOf(file, mechanism)),
      features,
      details: asciiJson(details),
    };
  });
}

/** A text as short as `X{64}(t) = R();` has none of the marks by which a page's dialect is told. */
function accessText(file: XmlFile, block: XmlElement): Source {
  const isAsl1 = /\bend;|\{\d*\}\(|\bUndefined\(\)|\bAArch64_|\w\(\) *[=;]/.test(block.text);
  const isAsl0 = /\bUNDEFINED;|\bX\[|\bAArch64\./.test(block.text);
  const source = file.source(
    block,
    isAsl0 ? 'asl0' : isAsl1 ? 'asl1' : (detectDialect(block.text) ?? 'asl0'),
  );
  if (!source.text.startsWith('\n')) return source;
  return {
    ...source,
    text: source.text.slice(1),
    firstLine: source.firstLine! + 1,
    origins: source.origins?.slice(1),
  };
}

function kindOf(register: XmlElement): RegisterPage['kind'] {
  const { execution_state: state, is_register: isRegister } = register.attributes;
  if (state !== 'AArch64') return state === 'AArch32' ? 'aarch32' : 'external';
  if (isRegister === 'False') return 'instruction';
  return descendants(register, 'reg_group').some((group) => prose(group) === 'PSTATE')
    ? 'pstate'
    : 'register';
}

function textOf(parent: XmlElement, name: string): string {
  return prose(children(parent, name)[0]);
}

function bounded(
  file: XmlFile,
  at: XmlElement,
  what: string,
  text: string | undefined,
  limit: number,
): number {
  if (/^\d+$/.test(text ?? '') && Number(text) <= limit) return Number(text);
  throw file.error(at, `${what} must be a number up to ${limit}`);
}

function numberIn(file: XmlFile, parent: XmlElement, name: string, limit = WIDEST - 1): number {
  return bounded(file, parent, `<${name}>`, textOf(parent, name), limit);
}

function layoutsIn(file: XmlFile, parents: XmlElement[]): RegisterLayout[] {
  return parents
    .flatMap((parent) => children(parent, 'fields'))
    .map((fields) => ({
      id: fields.attributes.id,
      width: bounded(file, fields, 'the length', fields.attributes.length, WIDEST),
      condition: textOf(fields, 'fields_condition') || undefined,
      fields: children(fields, 'field')
        .filter(({ attributes }) => attributes.is_expansion !== 'True')
        .flatMap((field) => elementsOf(file, field, readField(file, field))),
    }));
}

function rangeOf(file: XmlFile, element: XmlElement): BitRange {
  const [high, low] = [numberIn(file, element, 'field_msb'), numberIn(file, element, 'field_lsb')];
  if (high < low) throw file.error(element, 'the highest bit of this field is below its lowest');
  return [high, low];
}

/** A field that has a condition may take only part of its slot, which `rel_range` then gives. */
function rangesOf(file: XmlFile, field: XmlElement): BitRange[] {
  const pieces = children(children(field, 'field_rangesets')[0], 'field_rangeset');
  if (pieces.length > 0) return pieces.map((piece) => rangeOf(file, piece));
  const [high, low] = rangeOf(file, field);
  const [, top, bottom = top] = /^(\d+)(?::(\d+))?$/.exec(textOf(field, 'rel_range')) ?? [];
  const isPart = Number(top) <= high - low && Number(bottom) <= Number(top);
  return [
    isPart && textOf(field, 'fields_condition') ? [low + Number(top), low + Number(bottom)] : [high, low],
  ];
}

function readField(file: XmlFile, field: XmlElement): RegisterField {
  const name = textOf(field, 'field_name') || undefined;
  const condition = textOf(field, 'fields_condition') || undefined;
  const layouts = layoutsIn(file, children(field, 'partial_fieldset'));
  const description = children(field, 'field_description').flatMap((part) => children(part, 'para'));
  const values = children(children(field, 'field_values')[0], 'field_value_instance').flatMap(readValue);
  return {
    name,
    reserved: name ? undefined : (field.attributes.rwtype ?? 'RES0'),
    ranges: rangesOf(file, field),
    condition,
    slot: condition && rangeOf(file, field).join(':'),
    resets: name ? resetsOf(children(field, 'field_resets')[0]) : undefined,
    summary: name && firstSentence(description[0]),
    values: values.length > 0 ? values : undefined,
    layouts: layouts.length > 0 ? layouts : undefined,
  };
}

/** `Attr<n>` stands for Attr0 to Attr7. */
function elementsOf(file: XmlFile, element: XmlElement, field: RegisterField): RegisterField[] {
  const [array] = children(element, 'field_array_indexes');
  const size = Number(array?.attributes.element_size);
  if (!field.name || !(size >= 1)) return [field];
  const indexes = children(array, 'field_array_index').flatMap((run) => {
    const [first, last] = ['field_array_start', 'field_array_end'].map((name) => numberIn(file, run, name));
    return Array.from({ length: Math.abs(first - last) + 1 }, (_, i) =>
      first > last ? first - i : first + i,
    );
  });
  const places = field.ranges.flatMap(([high, low]) =>
    Array.from({ length: Math.floor((high - low + 1) / size) }, (_, i): BitRange => [
      high - i * size,
      high - (i + 1) * size + 1,
    ]),
  );
  if (places.length !== indexes.length) return [field];
  return indexes.map((index, i) => ({
    ...field,
    name: field.name!.replace(/\[?<\w>\]?/, String(index)),
    ranges: [places[i]],
  }));
}

function readValue(instance: XmlElement): FieldValue[] {
  const bits = /^0b([01x]+)$/.exec(textOf(instance, 'field_value'))?.[1];
  const selects = children(instance, 'field_value_links_to').map(
    ({ attributes }) => attributes.linked_field_id ?? '',
  );
  const meaning = firstSentence(descendants(instance, 'para')[0]);
  return bits ? [{ bits, meaning, selects: selects.length > 0 ? selects : undefined }] : [];
}

/** A cold reset is a warm one too, so the values of both kinds apply at the start. */
function resetsOf(resets: XmlElement | undefined): RegisterField['resets'] {
  const bitsOf = (reset: XmlElement | undefined): string | undefined =>
    reset && /^'([01]+)'$/.exec(textOf(reset, 'field_reset_number'))?.[1];
  return children(resets, 'field_reset').flatMap((reset) => {
    const cases = descendants(reset, 'field_reset_condition');
    if (cases.length === 0) return [{ bits: bitsOf(reset) }];
    return cases.map((each) => ({
      condition: each.attributes.condition,
      bits: bitsOf(children(each, 'field_reset')[0]),
    }));
  });
}

function firstSentence(paragraph: XmlElement | undefined): string {
  return prose(paragraph).split(/(?<=\.) (?=[A-Z])/)[0];
}
