/** The lines in which gdb, lldb, QEMU's `-d cpu`, the kernel and Android's tombstones print registers and memory. */
import { concatBytes, hexToBytes, littleEndianBytes } from '../../host/bytes.js';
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
  /** The lines that show memory in a form that does not give its bytes. */
  readonly unread: number[];
}

/** What syslog, dmesg and logcat put before a line. */
const LOG_PREFIX = /^(.{0,80}? kernel: |.{0,60}? debug +: )?(<\d>)?(\[[ \d.:\w]{1,40}\] ?){0,2}\s*/;
const MEMORY = /^(0x[0-9a-f]+)(?: <[^>]*>)?:((?:\s+0x(?:[0-9a-f]{2}){1,8})+)\s*$/;
const BYTES_OF_LLDB = /^(0x[0-9a-f]+):((?: [0-9a-f]{2})+)(?: {2}|$)/;
const OTHER_MEMORY = /^0x[0-9a-f]+(?: <[^>]*>)?:\s+(0x[0-9a-f]+|-?\d[\d.]*)(\s|$)/;
/** A line of nothing but registers with `0x`, as in a crash report of macOS. */
const PREFIXED_PAIR = /\$?([a-z]\w*)(?: ?[=:]\s*|\s+)0x([0-9a-f]+)\b[\s,]*/gy;
/** pwndbg puts a star before a register that has changed. */
const FIRST = /^[$*]?([a-z]\w*(?:\[\d+\])?)(?:\s*[=:]\s*|\s+)(\S.*)$/;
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
  const dump: Dump = { entries: [], memory: [], unread: [] };
  const lines = withoutColours(text).toLowerCase().split('\n');
  for (let i = 0; i < lines.length; i++) {
    const line = i + 1;
    let content = lines[i].replace(LOG_PREFIX, '').trimEnd();
    const [, address, words] = MEMORY.exec(content) ?? [];
    const [, start, pairs] = BYTES_OF_LLDB.exec(content) ?? [];
    const more = MORE_OF_VECTOR.exec(content)?.[1];
    const last = dump.entries.at(-1);
    if (address) {
      const pieces = words
        .trim()
        .split(/\s+/)
        .map((word) => littleEndianBytes(BigInt(word), word.length / 2 - 1));
      dump.memory.push({ address: BigInt(address), bytes: concatBytes(pieces) });
    } else if (start)
      dump.memory.push({ address: BigInt(start), bytes: hexToBytes(pairs.replaceAll(' ', '')) });
    else if (OTHER_MEMORY.test(content)) dump.unread.push(line);
    else if (more && last?.bits && last.bits < 2048) {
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
  const prefixed = [...content.matchAll(PREFIXED_PAIR)];
  if (prefixed.length > 1)
    return prefixed.map(([, name, digits]) => ({
      name: canonical(name),
      line,
      value: BigInt(`0x${digits}`),
    }));
  const [, name, rest] = FIRST.exec(content) ?? [];
  // An oops lists the opcodes around PC.
  if (name === 'code') return [];
  const value = name ? debuggerValue(rest) : undefined;
  if (value) return [{ name: canonical(name), line, ...value }];
  // One digit is the same in any base. lldb prints a longer number without `0x` only if it is decimal.
  if (name && /^\d$/.test(rest)) return [{ name: canonical(name), line, value: BigInt(rest) }];
  if (/^\w+ = [1-9]\d*$/.test(content)) return [{ name: canonical(name), line }];
  const pairs = [...content.slice(0, 2000).matchAll(PAIR)];
  if (pairs[0]?.index === 0)
    return pairs.map(([, each, digits]) => ({ name: canonical(each), line, ...hexadecimal(digits) }));
  return name && /^\S+\s*[=:]|^\S+\s+(<|-?\d+$)/.test(content) ? [{ name: canonical(name), line }] : [];
}
