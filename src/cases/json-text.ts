/** JSON as people type and paste it. */
import { isLfsPointer, LFS_POINTER } from '../host/files.js';
import { plainPunctuation } from '../host/text.js';
import { AslError } from '../parser/diagnostic.js';

const STRING_OR_REMARK = /"(?:[^"\\\n]|\\.)*"|\/\/.*|^ *(?:#|```).*/gm;
const STRING_OR_LAST_COMMA = /"(?:[^"\\\n]|\\.)*"|,(?=\s{0,200}(?:[\]}]|$))/g;

const blanked = (found: string): string => (found.startsWith('"') ? found : ' '.repeat(found.length));

/** With spaces in place of comments and of Markdown's fences, so that all else keeps its position. */
export function withoutRemarks(text: string): string {
  return text.replace(STRING_OR_REMARK, blanked);
}

/** Curly quotes, comments and a comma after the last item are let pass. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    if (isLfsPointer(text)) throw new AslError('input', `this is not JSON: ${LFS_POINTER}`);
  }
  try {
    return JSON.parse(withoutRemarks(plainPunctuation(text)).replace(STRING_OR_LAST_COMMA, blanked));
  } catch (error) {
    throw new AslError('input', `this is not JSON: ${(error as Error).message.replace(/\s+/g, ' ')}`, {
      advice: /^\s*[[{]\s*$/.test(text) ? ONE_A_LINE : undefined,
    });
  }
}

export const ONE_A_LINE =
  "each case is one object on a line of its own; jq -c '.[]' makes that of a JSON array";
