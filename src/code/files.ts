/** Code given as files. What a file holds says what it is. */
import { decodeText } from '../host/text.js';
import { AslError } from '../parser/diagnostic.js';
import type { Spec } from '../spec/spec.js';
import { imageOfMachineCode, imageOfText, type TextOptions } from './arguments.js';
import { imageOfExecutable } from './elf/executable.js';
import { link } from './elf/link.js';
import { isElf, readElf } from './elf/reader.js';
import type { Image } from './image.js';
import { refuse, textSource } from './text/statements.js';

export interface CodeFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

const RAW_ADVICE = 'give an ELF file, a listing of it, or its code alone, as objcopy -O binary writes it';
const OTHER_FORMATS: readonly [RegExp, string, string][] = [
  [/^[\xce\xcf]\xfa\xed\xfe|^\xca\xfe\xba\xbe/, 'a Mach-O file', RAW_ADVICE],
  [/^MZ[^]{58}[^]{2}\0\0|^\x64\xaa[^]\0[^]{12}\0\0/, 'a PE or COFF file', RAW_ADVICE],
  [/^!<arch>\n/, 'an archive of object files', 'unpack it with ar x, and give the objects'],
];
const SOURCE_CODE = /\.(c|cc|cpp|cxx|rs)$/i;
const RAW = /\.(bin|raw|img)$/i;

/** Undefined for what is not text. A few instructions can pass for Latin-1 or UTF-16, but not for ASCII. */
function textOf({ name, bytes }: CodeFile): string | undefined {
  const text = decodeText(bytes);
  // eslint-disable-next-line no-control-regex
  const control = text.search(/[\0-\x08\x0e-\x19\x1c-\x1f\x7f]/);
  if (control >= 0 && text.length > 64 && text.replace(/[^\t\n -~]/g, '').length > 0.95 * text.length)
    refuse(
      { source: textSource(name, text), start: control, end: control + 1 },
      'this text has a control character in it',
    );
  if (control >= 0) return undefined;
  const isMostlyAscii = text.replace(/[^\t-~]/g, '').length >= (RAW.test(name) ? 1 : 0.8) * text.length;
  return isMostlyAscii || bytes.length % 2 !== 0 || /\n.*\b[wx]\d/.test(`\n${text}`) ? text : undefined;
}

/** Several files must all be objects, and are linked. */
export function imageOfFiles(
  spec: Spec,
  files: readonly CodeFile[],
  options: TextOptions & { objectBase: bigint },
): Image {
  const elves = files.filter(({ bytes }) => isElf(bytes)).map(({ name, bytes }) => readElf(bytes, name));
  if (elves.length === files.length && elves.every(({ type }) => type === 'object'))
    return link(elves, { code: options.objectBase });
  if (files.length > 1)
    throw new AslError('input', 'give one file of code; only object files can be given together');
  if (elves.length > 0) return imageOfExecutable(elves[0]);

  const [file] = files;
  const { name, bytes } = file;
  const head = String.fromCharCode(...bytes.subarray(0, 64));
  const [, format, advice] = OTHER_FORMATS.find(([magic]) => magic.test(head)) ?? [];
  if (format) throw new AslError('input', `${name} is ${format}`, { advice });
  const text = textOf(file);
  if (text === undefined) return imageOfMachineCode(spec, options.base, bytes, name);
  if (SOURCE_CODE.test(name) && /\)\s*\{/.test(text))
    throw new AslError('input', `${name} is source code`, {
      advice: `compile it first, as in: aarch64-linux-gnu-gcc -O2 -c ${name}`,
    });
  return imageOfText(spec, name, text, { ...options, mayImport: true });
}
