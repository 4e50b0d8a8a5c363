/** The widths that Arm's field names imply. They size cells that have lost their width, and check the others. */

const USUAL: [RegExp, number[]][] = [
  [/^(R[nda]|Rt2|Rdn|V[dnm]|Vdn|Rt)$/, [5]],
  [/^Rm$/, [5, 4]],
  [/^Rs$/, [5, 2]],
  [/^(PN[gd]|option)$/, [3]],
  [/^(sf|sh|Q|T|N|S|L|H|U|V|vl|b5|xs)$/, [1]],
  [/^(size|hw|shift|ftype|Rv)$/, [2]],
  [/^(cond|nzcv|CRn|CRm|immh)$/, [4]],
  [/^(immr|imms)$/, [6]],
  [/^b40$/, [5]],
  [/^P[gmn]$/, [3, 4]],
];
const REGISTER_NUMBER_BITS = 5;

/** The most common first. Empty if the name tells nothing. */
export function usualWidths(name: string): number[] {
  const digits = /^(?:imm|off|i)(\d+)$/.exec(name)?.[1];
  if (digits) return [Number(digits)];
  return USUAL.find(([pattern]) => pattern.test(name))?.[1] ?? [];
}

/** A vector's field is what is left of five bits, as in `UInt(T:'0':Zt)`. */
export function widthInDecode(name: string, decode: string): number | undefined {
  if (!/^Z[a-z]+$/.test(name)) return undefined;
  const parts = [...decode.matchAll(/UInt\(([\w':\s]+)\)/g)]
    .map(([, argument]) => argument.split(/\s*:+\s*/))
    .find((each) => each.includes(name));
  const others = parts?.map((part) =>
    part === name ? 0 : part.startsWith("'") ? part.length - 2 : usualWidths(part)[0],
  );
  const width = others?.reduce((left, each) => left - each, REGISTER_NUMBER_BITS);
  return width !== undefined && width > 0 ? width : undefined;
}

/** The widths that a field may have. A register that is named by its field alone may be any of the first few. */
export function impliedWidths(name: string, decode: string): number[] {
  const width = widthInDecode(name, decode);
  return width !== undefined && width < REGISTER_NUMBER_BITS ? [width] : usualWidths(name);
}
