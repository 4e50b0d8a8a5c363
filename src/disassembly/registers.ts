/** Operands that name a register. */
import { encodedIn } from './encoded.js';
import type { Question, Rule } from './rule.js';
import type { Operand } from './template.js';

const REGISTER = /^<(ZA|PN|CR|[XWVZPBHSDQCR])[a-z(][\w()+]*(?:\|(W?SP))?>$/;
/** The number alone, after a symbol that gives the letter: `<R><n|SP>`. */
const NUMBER = /^<[a-z]{1,3}(?:\|(SP))?>$/;

export function coreRegister(number: number): string {
  return ['SP', 'LR', 'PC'][number - 13] ?? `R${number}`;
}

/** Undefined if the symbol is not a register's. */
export function registerName({ symbol, words }: Question, number: number): string | undefined {
  const [, bank, stackPointer] = REGISTER.exec(symbol) ?? [];
  if (!bank) {
    if (!NUMBER.test(symbol) || !/\bregister\b/.test(words)) return undefined;
    return (number === 31 && /\b(ZR|SP) \(31\)/.exec(words)?.[1]) || String(number);
  }
  if (bank === 'R') return coreRegister(number);
  if (number === 31 && /[XW]/.test(bank)) return stackPointer ?? `${bank}ZR`;
  return `${bank === 'CR' ? 'C' : bank}${number}`;
}

/** The numbers in "Z20-Z23 or Z28-Z31". */
function listedNumbers(words: string): number[] {
  return [...words.matchAll(/\b([A-Z]{1,2})(\d\d?)(?:-| to )\1(\d\d?)\b/g)].flatMap(([, , first, last]) =>
    Array.from({ length: Number(last) - Number(first) + 1 }, (_, i) => Number(first) + i),
  );
}

function registerNumber(question: Question): number | undefined {
  const { symbol, words, operand, read } = question;
  const [, bank, letter] =
    /<([A-Z])\((\w)\+1\)>/.exec(`${symbol} ${/must be (<\S+>)/.exec(words)?.[1]}`) ?? [];
  if (bank) {
    const first = operand(`<${bank}${letter}>`)?.value;
    return first !== undefined && first % 2 === 0 ? first + 1 : undefined;
  }
  const both = /"([\w:]+)" and "([\w:]+)"/.exec(words);
  if (both && read(both[1])?.value !== read(both[2])?.value) return undefined;
  const encoded = encodedIn(both ? { ...question, words: words.replace(both[0], `"${both[1]}"`) } : question);
  if (!encoded) return undefined;
  const { bits, convert } = encoded;
  if (bits.value === 31 && /Defaults to '11111' if "\w+" = '11111'/.test(words)) return 31;
  // Some pages say of each register of a consecutive group that it is in the one field.
  const [, stem, place] = /^(<[A-Z][a-z]+)([2-4])>$/.exec(symbol) ?? [];
  const leader = stem && !convert && encodedIn({ ...question, words: question.wordsFor(`${stem}1>`) ?? '' });
  if (leader && leader.fields === encoded.fields)
    return leader.convert ? undefined : (bits.value + Number(place) - 1) % 2 ** bits.width!;
  const listed = listedNumbers(words.split(/\bencoded\b/)[0]);
  if (!convert && listed.length === 2 ** bits.width!) return listed[bits.value];
  const number = convert ? convert(bits.value) : bits.value;
  return listed.length === 0 || listed.includes(number) ? number : undefined;
}

function register(question: Question): Operand | undefined {
  const value = registerNumber(question);
  if (value === undefined || !Number.isInteger(value) || value < 0 || value > 31) return undefined;
  const isDefault = value === 31 && /defaulting to '11111'/.test(question.words);
  return { text: registerName(question, value)!, value, isDefault };
}

export const REGISTER_RULES: readonly Rule[] = [
  {
    fits: /^is a System register name/i,
    derive({ systemRegister }) {
      const text = systemRegister();
      return text === undefined ? undefined : { text };
    },
  },
  {
    fits: /list of up to eight 64-bit element tile names.*encoded in the "(\w+)" field/,
    derive({ read }, [, field]) {
      const mask = read(field);
      const tiles = [...Array(8).keys()].filter((tile) => mask && (mask.value >> tile) & 1);
      return mask && { text: tiles.map((tile) => `ZA${tile}.D`).join(', ') };
    },
  },
  {
    fits: (question) =>
      REGISTER.test(question.symbol) ||
      (/^is the number\b/i.test(question.words) && registerName(question, 0) !== undefined),
    derive: register,
  },
];
