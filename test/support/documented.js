import { readFileSync } from 'node:fs';

/** The rows of the table in docs/conformance.md whose first heading is given. */
export function documented(heading) {
  const lines = readFileSync(new URL('../../docs/conformance.md', import.meta.url), 'utf8').split('\n');
  const rows = lines.slice(lines.findIndex((line) => line.startsWith(`| ${heading} `)) + 2);
  return rows.slice(0, rows.indexOf('')).map((row) =>
    row
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim().replaceAll(',', '')),
  );
}
