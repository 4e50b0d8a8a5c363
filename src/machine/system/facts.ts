/** Answers to the statements that the conditions of the register release are made of. */
import type { FieldPieces } from '../../runtime/controls.js';
import type { Facts } from '../../spec/registers/layouts.js';

export function fieldValue(value: bigint, pieces: FieldPieces): bigint {
  return pieces.reduce(
    (sum, [high, low]) =>
      (sum << BigInt(high - low + 1)) | BigInt.asUintN(high - low + 1, value >> BigInt(low)),
    0n,
  );
}

export function withField(value: bigint, pieces: FieldPieces, field: bigint): bigint {
  let rest = field;
  return pieces.reduceRight((whole, [high, low]) => {
    const width = high - low + 1;
    const piece = BigInt.asUintN(width, rest);
    rest >>= BigInt(width);
    return (whole & ~(BigInt.asUintN(width, -1n) << BigInt(low))) | (piece << BigInt(low));
  }, value);
}

/** `pattern` is binary, with `x` for either bit. */
export function matchesBits(value: bigint, pattern: string): boolean {
  const digits = value.toString(2).padStart(pattern.length, '0');
  return digits.length === pattern.length && [...pattern].every((bit, i) => bit === 'x' || bit === digits[i]);
}

export function highestLevelOf(hasFeature: (label: string) => boolean): number {
  return hasFeature('FEAT_EL3') ? 3 : hasFeature('FEAT_EL2') ? 2 : 1;
}

/** What holds whatever the state. The processor has no AArch32 and no trace unit. */
export function processorFacts(hasFeature: (label: string) => boolean): Facts {
  const highestLevel = highestLevelOf(hasFeature);
  return (text) => {
    const [, thing, not] = /^(FEAT_\w+|EL\d|Secure state)(?: is (not )?implemented)?$/.exec(text) ?? [];
    if (thing?.startsWith('FEAT_')) return hasFeature(thing) === !not;
    if (thing) return (thing === 'Secure state' ? 3 : Number(thing[2])) <= highestLevel === !not;
    const highest = /^the highest implemented Exception level is EL(\d)$/.exec(text);
    if (highest) return Number(highest[1]) === highestLevel;
    const levels = /^(EL\d) == (EL\d)$/.exec(text);
    if (levels) return levels[1] === levels[2];
    if (
      /^AArch32 is supported$|(using|from) AArch32( state)?$|trace unit registers is implemented$/.test(text)
    )
      return false;
    return /(is using|from) AArch64( state)?$/.test(text) || undefined;
  };
}

/** Adds comparisons of fields. `read` is given no register for a field that is named alone. */
export function fieldFacts(
  known: Facts,
  read: (register: string | undefined, field: string) => bigint | undefined,
): Facts {
  return (given) => {
    const text = given.replace(/^Get(PAR_EL1)_(\w+)\(\)/, '$1.$2');
    const host = /^ELIsInHost\(EL([02])\)$/.exec(text)?.[1];
    if (host && read('HCR_EL2', 'E2H') === undefined) return known(text) ?? false;
    if (host) return read('HCR_EL2', 'E2H') === 1n && (host === '2' || read('HCR_EL2', 'TGE') === 1n);
    const [, register, field, operator, operand] =
      /^(?:(\w+)\.)?(\w+) (==|!=|IN) \{?([\w, ]+)\}?$/.exec(text) ?? [];
    const value = field === undefined ? undefined : read(register, field);
    if (value === undefined) return known(text);
    const isEqual = (each: string): boolean =>
      each.startsWith('0b') ? matchesBits(value, each.slice(2)) : Number(each) === Number(value);
    return operand.split(/, */).some(isEqual) === (operator !== '!=');
  };
}
