/** Removes what converters leave inside code. Only a tag that is closed is markup, so `x<u>` stays a slice. */

const PAIRED_TAG =
  /<(a|u|b|i|em|strong|span|code|ins|mark|font)(?:\s[^<>]*)?>((?:(?!<\1[\s>]).){0,400}?)<\/\1>/gi;
const LINK = /\[([A-Za-z_](?:[\w.()\\]|\[\]){0,200})\]\((?:[^\s()]|\([^\s()]*\)){0,400}(?: "[^"]*")?\)/g;
const BOLD = /\*\*([A-Za-z_][\w.]*)\*\*/g;
const ESCAPE_OR_STRING = /"(?:[^"\\]|\\.)*"|\\([!#-/:-@[\]^_`{-~])/g;
const ENTITY = /(?<!&)&(?:[a-z]{2,6}|#\d{1,6}|#x[\da-f]{1,5});/gi;

export function withoutMarkup(code: string, decodeEntity: (entity: string) => string): string {
  let text = code;
  for (let depth = 0; depth < 4 && text.includes('</'); depth++) text = text.replace(PAIRED_TAG, '$2');
  return text
    .replace(LINK, '$1')
    .replace(BOLD, '$1')
    .replace(ESCAPE_OR_STRING, (string, escaped?: string) => escaped ?? string)
    .replace(ENTITY, (entity) => decodeEntity(entity).replace('\n', ' '));
}
