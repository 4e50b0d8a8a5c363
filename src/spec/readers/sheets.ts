/** Any file that is not XML, as the sheets that it holds. */
import { withoutColours } from '../../host/text.js';
import { assemble } from '../sheet/assemble.js';
import { sectionsOf, textOfLines, type Sheet } from '../sheet/sheet.js';
import { htmlBlocks } from './html.js';
import { withStylesApplied } from './style-sheet.js';
import { textBlocks } from './text.js';
import { holdsDefinitions } from './wording.js';

const HTML =
  /^\s*(<\?xml[^>]*>\s*)?(<!--[^]*?-->\s*){0,5}<(!doctype html|html|head|body|meta|div|section|main|article|h[1-6]|p|table|pre)[\s>]/i;

export function isHtml(text: string): boolean {
  const start = HTML.exec(text.slice(0, 4096))?.[3];
  if (start === undefined || /^(```|~~~)/m.test(text)) return false;
  // Markdown may begin with a `<div>` too.
  return /html|head|body/i.test(start) || !/^#{1,6} \w/m.test(text);
}

/** Prose may have a table of numbers or a snippet of some other language. A page has a diagram or statements of ASL. */
function isPage(sheet: Sheet): boolean {
  const code = textOfLines([...sectionsOf(sheet).values()].flat());
  const isAsl = /\b(UInt|SInt|bits)\(|\b(integer|boolean) \w+ =|\b[XZPV][[{]|\bPSTATE\.|\bUNDEFINED\b/.test(
    code,
  );
  const isDrawn = sheet.classes.some(({ drawing }) => drawing);
  return isDrawn
    ? sheet.title !== '' || code !== ''
    : (isAsl || (sheet.title !== '' && sheet.operation.length > 0 && code.includes(';'))) &&
        !holdsDefinitions(code);
}

/** Converters from PDF leave a few. */
const MOST_STRAY_NULS = 8;

export function readSheets(file: string, given: string): Sheet[] {
  if (given.split('\0', MOST_STRAY_NULS + 2).length > MOST_STRAY_NULS + 1) return [];
  const text = withStylesApplied(withoutColours(given));
  return assemble(file, isHtml(text) ? htmlBlocks(text) : textBlocks(text)).filter(isPage);
}
