import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { ROOT } from './cli.js';

export const manualPages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
export const tokensOf = (page) => new MarkdownIt().parse(readFileSync(join(ROOT, page), 'utf8'), {});
export const manualBlocks = (language) =>
  manualPages.flatMap((page) =>
    tokensOf(page)
      .filter(({ info }) => info === language)
      .map(({ content }) => ({ page, content })),
  );
