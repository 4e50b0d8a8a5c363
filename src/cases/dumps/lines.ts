/** The lines in which gdb, lldb, QEMU's `-d cpu`, the kernel and Android's tombstones print registers and memory. */
import { concatBytes, littleEndianBytes } from '../../host/bytes.js';
import { withoutColours } from '../../host/text.js';
import { listItems, packLanes } from '../setting-values.js';

export interface Entry {
  /** In lower case, and with no leading zero in its number. */
  readonly name: string;
  readonly line: number;
  /** Absent where the dump has only a symbol, a rounded float, or nothing. */
  value?: bigint;
  /** How many bits of a vector are printed. */
  bits?: number;
}

export interface Dump {
  readonly entries: Entry[];
  readonly memory: { address: bigint; bytes: Uint8Array }[];
}

/** What syslog, dmesg and logcat put before a line. */
const LOG_PREFIX = /^(.{0,80}? kernel: |.{0,60}? debug +: )?(<\d>)?(\[[ \d.:\w]{1,40}\] ?){0,2}\s*/;
const MEMORY = /^(0x[0-9a-f]+)(?: <[^>]*>)?:((?:\s+0x(?:[0-9a-f]{2}){1,8})+)\s*$/;
const FIRST = /^\$?([a-z]\w*(?:\[\d+\])?)(?:\s*[=:]\s*|\s+)(\S.*)$/;
/** Digits with no `0x` are surely hexadecimal only at the full width of a register. */
const PAIR =
  /(?<![\w.])([a-z]\w{0,15}(?:\[\d+\])?)(?:\[\d+(?:-\d+)?\])?(?: ?[=:] ?| {1,3})(?:\[<)?([0-9a-f]{8,}(?::[0-9a-f]{16})*|(?<=^(?:.* )?(?:p\d\d|ffr)=)[0-9a-f]{4,})(?![\w+.])/g;
const MORE_OF_VECTOR = /^\[\d+(?:-\d+)?\]=([0-9a-f]{16}(?::[0-9a-f]{16})*)$/;

/** gdb prints a vector in every lane size. The widest unsigned lanes are the least likely to be cut off with `...`. */
const VECTOR_FORMS: readonly [laneSize: number, list: RegExp][] = [
  [128, /\bq = \{u = \{([^{}]*)\}/],
  [64, /\bd = \{(?:f = \{[^{}]*\}, )?u = \{([^{}]*)\}/],
  [64, /\bu64 = \{([^{}]*)\}/],
  [8, /^\{([^{}=]*)\}/],
];

const canonical = (name: string): string => name.replace(/^([a-z]+\[?)0+(?=\d)/, '$1');

function hexadecimal(text: string): Pick<Entry, 'value' | 'bits'> {
  const digits = text.replaceAll(':', '');
  return { value: BigInt(`0x${digits}`), bits: 4 * digits.length };
}

function vector(text: string): Pick<Entry, 'value' | 'bits'> {
  for (const [size, form] of VECTOR_FORMS) {
    const list = form.exec(text)?.[1].replace(/\.\.\.$/, '');
    const items = list === undefined ? [] : listItems(list.trim().replace(/(?<!,) +(?=0x)/g, ','));
    if (items.length > 0 && items.every((item) => /^0x[0-9a-f]+$/.test(item)))
      return { value: packLanes(items.map(BigInt), size), bits: size * items.length };
  }
  const whole = /\bu(?:64)? = (0x[0-9a-f]+)/.exec(text)?.[1];
  return whole ? { value: BigInt(whole) } : {};
}

/** A debugger's line: one register, and then anything. */
function debuggerValue(text: string): Pick<Entry, 'value' | 'bits'> | undefined {
  const digits = (/^0x([0-9a-f]+)(?![\w.,])/.exec(text) ?? /\(raw 0x([0-9a-f]+)\)/.exec(text))?.[1];
  if (digits) return { value: BigInt(`0x${digits}`) };
  return text.startsWith('{') ? vector(text.replace(/\s+/g, ' ')) : undefined;
}

function openBraces(text: string): number {
  return text.split('{').length - text.split('}').length;
}

export function readDump(text: string): Dump {
  const dump: Dump = { entries: [], memory: [] };
  const lines = withoutColours(text).toLowerCase().split('\n');
  for (let i = 0; i < lines.length; i++) {
    const line = i + 1;
    let content = lines[i].replace(LOG_PREFIX, '').trimEnd();
    const [, address, words] = MEMORY.exec(content) ?? [];
    const more = MORE_OF_VECTOR.exec(content)?.[1];
    const last = dump.entries.at(-1);
    if (address) {
      const pieces = words
        .trim()
        .split(/\s+/)
        .map((word) => littleEndianBytes(BigInt(word), word.length / 2 - 1));
      dump.memory.push({ address: BigInt(address), bytes: concatBytes(pieces) });
    } else if (more && last?.bits && last.bits < 2048) {
      const { value = 0n, bits = 0 } = hexadecimal(more);
      last.value = (last.value! << BigInt(bits)) | value;
      last.bits += bits;
    } else {
      // With `set print pretty`, gdb spreads a vector over many lines.
      for (
        let open = /^\w+\s+(= )?\{/.test(content) ? openBraces(content) : 0;
        open > 0 && i + 1 < lines.length;
      ) {
        content += ` ${lines[++i]}`;
        open += openBraces(lines[i]);
      }
      dump.entries.push(...entriesOf(content.replace(/\{\s+/g, '{'), line));
    }
  }
  return dump;
}

function entriesOf(content: string, line: number): Entry[] {
  const [, name, rest] = FIRST.exec(content) ?? [];
  const value = name ? debuggerValue(rest) : undefined;
  if (value) return [{ name: canonical(name), line, ...value }];
  const pairs = [...content.slice(0, 2000).matchAll(PAIR)];
  if (pairs[0]?.index === 0)
    return pairs.map(([, each, digits]) => ({ name: canonical(each), line, ...hexadecimal(digits) }));
  return name && /^\S+\s*[=:]|^\S+\s+</.test(content) ? [{ name: canonical(name), line }] : [];
}
