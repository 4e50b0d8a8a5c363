/** Runs each `$ asl …` of the manual's console blocks, and each JavaScript block that says what it prints. */
import { spawnSync } from 'node:child_process';
import { existsSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ASL, folderWith, ROOT } from './support/cli.js';
import { manualBlocks, manualPages, tokensOf } from './support/manual.js';

const commands = manualBlocks('console').flatMap(({ page, content }) =>
  content
    .split(/^\$ /m)
    .slice(1)
    .map((example) => {
      const [, command, output] = /^((?:.*\\\n)*.*)\n([^]*)$/.exec(example);
      return { page, command, output };
    }),
);

/** A line `...` stands for any lines. */
function asPattern(output) {
  const escape = (line) => line.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  const lines = output.split('\n').slice(0, -1);
  return new RegExp(
    `^${lines.map((line) => (line === '...' ? '(?:.*\\n)*?' : `${escape(line)} *\\n`)).join('')}$`,
  );
}

test.each(commands)('$page: $command', ({ command, output }) => {
  const bin = folderWith();
  symlinkSync(ASL, join(bin, 'asl'));
  const env = {
    ...process.env,
    NO_COLOR: '1',
    PATH: [bin, dirname(process.execPath), process.env.PATH].join(delimiter),
  };
  const { stdout, stderr } = spawnSync('bash', ['-c', command], {
    cwd: ROOT,
    env,
    encoding: 'utf8',
    input: '',
  });
  expect(stdout + stderr).toMatch(asPattern(output));
});

test.each(manualBlocks('js').filter(({ content }) => content.includes('// prints ')))(
  '$page: the program prints what it says',
  ({ content }) => {
    const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', content], {
      cwd: ROOT,
      encoding: 'utf8',
    });
    expect(stdout + stderr).toBe(
      [...content.matchAll(/\/\/ prints (.*\n)/g)].map((match) => match[1]).join(''),
    );
  },
);

test.each(manualPages)('%s links only to files that exist', (page) => {
  const targets = tokensOf(page)
    .flatMap(({ children }) => children ?? [])
    .flatMap((token) => token.attrGet('href') ?? token.attrGet('src') ?? []);
  const local = targets.filter((target) => !/^(https?:|#)/.test(target));
  expect(local.filter((target) => !existsSync(join(ROOT, dirname(page), target.split('#')[0])))).toEqual([]);
});
