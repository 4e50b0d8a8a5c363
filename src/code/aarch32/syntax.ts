/** What sets AArch32's assembly text apart from A64's. */
const CONDITION = '(?:eq|ne|cs|hs|cc|lo|mi|pl|vs|vc|hi|ls|ge|lt|gt|le|al)?';

/** The instructions whose last operand is an address, unless it is a register. */
export const TAKES_ADDRESS_32 = new RegExp(`^((b|bl|blx|adr)${CONDITION}|cbn?z)(\\.[nw])?$`);
export const REGISTER_32 = /^(r\d+|sb|sl|fp|ip|sp|lr|pc)$/i;

export const AARCH32_HINT = 'this looks like A32 or T32: give --isa a32 or --isa t32';

const OWN_DIRECTIVE =
  /(^|[\s;:])\.(thumb(_func)?|arm|code\s+(16|32)|syntax\s+(unified|divided)|eabi_attribute)(?![\w.:])/i;
const OWN_MNEMONIC = /^(push|pop|bl?x|it[te]{0,3}|(ldm|stm)\w*|v[a-z]{2,}\d?)(\.\w+)*\s/i;

export const declaresAArch32 = (text: string): boolean => OWN_DIRECTIVE.test(text);

/** Of instructions without their addresses and comments. */
export function looksLikeAArch32(instructions: readonly string[]): boolean {
  const plain = instructions.map((text) => text.replace(/<.*/, ''));
  if (plain.some((text) => /[\s,[{][xwz]\d{1,2}\b/i.test(text))) return false;
  return plain.some(
    (text) =>
      OWN_MNEMONIC.test(text) ||
      /^\S+\s+\{?(r\d{1,2}|pc|lr|ip)\b[,!}]|\[(r\d{1,2}|pc)\b|^\w+\.[nw]\s/i.test(text),
  );
}

/** A comment begins with `@`. Spaces take its place, so that columns stay. */
export function withoutAtComments(text: string): string {
  return text.replace(/"(?:[^"\\\n]|\\.)*"|'\\?.'|\\@|@.*/g, (piece) =>
    piece[0] === '@' ? ' '.repeat(piece.length) : piece,
  );
}
