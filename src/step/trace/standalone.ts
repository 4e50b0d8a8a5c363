/** One HTML file that holds the player, and whose policy lets it load and send nothing. */
import { latin1 } from '../../host/bytes.js';
import { packageText } from '../../host/package-files.js';
import { sha256 } from '../../host/sha256.js';

export interface PageParts {
  /** With the comments `policy`, `style`, `player` and `scripts` where those go. */
  readonly template: string;
  /** It follows the player's own. */
  readonly style?: string;
  readonly script: string;
  /** Each is written as JSON, in an element with that id. */
  readonly data: Readonly<Record<string, unknown>>;
  readonly morePolicy?: string;
}

function inert(value: unknown): string {
  return JSON.stringify(value).replace(
    /[<>&\u2028\u2029]/g,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function standalonePage(parts: PageParts): string {
  // A browser drops carriage returns before it takes a hash.
  const [style, script] = [packageText('assets/trace/page.css') + (parts.style ?? ''), parts.script].map(
    (text) => text.replaceAll('\r', ''),
  );
  const hash = (text: string): string => `'sha256-${btoa(latin1(sha256(text)))}'`;
  const policy = [
    `default-src 'none'`,
    `style-src ${hash(style)}`,
    `script-src ${hash(script)}`,
    parts.morePolicy ?? [],
  ].flat();
  const data = Object.entries(parts.data).map(
    ([id, value]) => `<script type="application/json" id="${id}">${inert(value)}</script>`,
  );
  const pieces = new Map([
    ['policy', `<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}" />`],
    ['style', `<style>${style}</style>`],
    ['player', packageText('assets/trace/player.html')],
    ['scripts', [...data, `<script type="module">${script}</script>`].join('\n')],
  ]);
  return parts.template.replace(/<!-- (\w+) -->/g, (_, name: string) => pieces.get(name)!);
}
