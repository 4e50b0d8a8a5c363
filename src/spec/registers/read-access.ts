/** The encodings by which an instruction reaches a register or an operation. */
import type { XmlElement } from '@rgrove/parse-xml';
import { descendants, prose, type XmlFile } from '../readers/xml-file.js';
import { ENCODING_FIELDS, type Access, type AccessKind } from './model.js';

/** By the first word of the accessor's name. Any other is an alias of SYS, or of SYSL if it writes a register. */
const KINDS: ReadonlyMap<string, AccessKind> = new Map([
  ['MRS', 'MRS'],
  ['MSRregister', 'MSR'],
  ['MRRS', 'MRRS'],
  ['MSRRregister', 'MSRR'],
  ['SYSL', 'SYSL'],
  ['SYSP', 'SYSP'],
  ['TLBIP', 'SYSP'],
]);
const WRITES_REGISTER = /\bX(\[t, *64\]|\{64\}\(t\)) *=[^=]/;
const LAST_INDEX = 255;

export function accessOf(file: XmlFile, mechanism: XmlElement): Access {
  const [word, ...rest] = (mechanism.attributes.accessor ?? '').split(' ');
  const writes = WRITES_REGISTER.test(descendants(mechanism, 'pstext')[0].text);
  const [range] = descendants(mechanism, 'acc_array_range');
  const [first, last = first] = range ? prose(range).split('-').map(Number) : [0];
  if (!(first <= last && last <= LAST_INDEX))
    throw file.error(range, `this must be a range within 0-${LAST_INDEX}`);
  const variable = descendants(mechanism, 'acc_array')[0]?.attributes.var;
  const parts = descendants(mechanism, 'enc');
  const encodingAt = (index: number): string =>
    Object.entries(ENCODING_FIELDS)
      .map(([name, width]) => {
        const part = parts.find(({ attributes }) => attributes.n === name);
        const bits = part && bitsOf(part.attributes.v ?? '', variable, index);
        if (bits?.length !== width) throw file.error(part ?? mechanism, `${name} must have ${width} bits`);
        return bits;
      })
      .join('');
  return {
    kind: KINDS.get(word) ?? (writes ? 'SYSL' : 'SYS'),
    name: [word.replace('register', ''), ...rest].join(' '),
    encodings: Array.from({ length: last - first + 1 }, (_, i) => encodingAt(first + i)),
  };
}

/** From `0b10:m[4:3]`. A slice of anything but the array's index may have any value. */
function bitsOf(text: string, variable: string | undefined, index: number): string {
  const pieces = text.matchAll(/0b([01x]+)|(\w+)\[(\d)(?::(\d))?\]/g);
  return [...pieces]
    .map(([, literal, name, high, low = high]) => {
      const width = Math.max(0, Number(high) - Number(low) + 1);
      if (literal || name !== variable) return literal ?? 'x'.repeat(width);
      return ((index >> Number(low)) & ((1 << width) - 1)).toString(2).padStart(width, '0');
    })
    .join('');
}
