import { existsSync, readFileSync, realpathSync, statSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Journal } from '../../src/host/guest/journal.js';
import { NodeWorld } from '../../src/host/guest/node-world.js';
import { SystemError } from '../../src/host/guest/world.js';
import { folderWith } from '../support/cli.js';

function setUp() {
  const files = {
    secret: 'secret',
    'open/a': 'a',
    'open/sub/b': 'b',
    'open-too/c': 'secret',
    'root/etc/d': 'd',
  };
  const top = realpathSync(folderWith(files));
  const links = {
    'open/up': '..',
    'open/out': `${top}/secret`,
    'open/new': `${top}/made`,
    'open/in': 'sub/b',
    'open/loop': 'loop',
    'root/absolute': '/etc/d',
    'root/up': '../../..',
    'root/out': `${top}/secret`,
  };
  for (const [path, target] of Object.entries(links)) symlinkSync(target, `${top}/${path}`);
  const world = new NodeWorld({ dirs: [`${top}/open`], sysroot: `${top}/root`, note() {} });
  onTestFinished(() => world.dispose());
  const attempt = (action) => {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      return error.code;
    }
  };
  const read = (path) =>
    attempt(() => String(Buffer.from(world.read(world.open(path, { read: true }), 99, 0))));
  return { top, world, attempt, read };
}

describe.skipIf(process.platform === 'win32')('the files that a guest reaches', () => {
  test.each([
    ['@/open/a', 'a'],
    ['@/open/in', 'b'],
    ['@/open/up/open/sub/../a', 'a'],
    ['/etc/d', 'd'],
    ['/absolute', 'd'],
    ['/up/etc/d', 'd'],
    ['@/root/etc/d', 'd'],
    ['@/open/absent', 'ENOENT'],
    ['@/open/loop', 'ELOOP'],
    ['@/secret', 'EACCES'],
    ['@/absent', 'EACCES'],
    ['@/open-too/c', 'EACCES'],
    ['@/open-too/../open/a', 'EACCES'],
    ['@/open/../secret', 'EACCES'],
    ['@/open/up/secret', 'EACCES'],
    ['@/open/out', 'EACCES'],
    ['/out', 'EACCES'],
    ['/../secret', 'EACCES'],
    ['@/root/out', 'EACCES'],
    ['@', 'EACCES'],
  ])('%s gives %s', (path, expected) => {
    const { top, read } = setUp();
    expect(read(path.replace('@', top))).toBe(expected);
  });

  test('no path made of these names reads what lies outside', () => {
    const { top, read } = setUp();
    const names = fc.array(
      fc.constantFrom('..', '.', '', 'open', 'root', 'sub', 'up', 'out', 'secret', 'open-too', 'c'),
      { maxLength: 6 },
    );
    const starts = fc.constantFrom('', top, `${top}/open`, `${top}/root`);
    fc.assert(
      fc.property(starts, names, (start, rest) => read([start, ...rest].join('/')) !== 'secret'),
      { seed: 1, numRuns: 500 },
    );
  });

  test('nothing outside the named folder can be changed', () => {
    const { top, world, attempt } = setUp();
    const open = (path, mode) => attempt(() => world.open(path, mode));
    const change = (what) => attempt(() => world.change(what));
    expect([
      open('/etc/d', { write: true }),
      open('/etc/d', { read: true, truncate: true }),
      open(`${top}/root/x`, { read: true, create: 0o600 }),
      open(`${top}/open/new`, { write: true, create: 0o600 }),
      change({ kind: 'unlink', path: '/etc/d' }),
      change({ kind: 'link', from: `${top}/root/etc/d`, path: `${top}/open/d` }),
      change({ kind: 'link', from: `${top}/secret`, path: `${top}/open/d` }),
      change({ kind: 'rename', from: `${top}/open/a`, path: `${top}/a` }),
      change({ kind: 'rmdir', path: `${top}/open` }),
      change({ kind: 'chmod', target: { path: `${top}/open/out`, follow: false }, mode: 0 }),
      change({ kind: 'chmod', target: open('/etc/d', { read: true }), mode: 0 }),
    ]).toEqual([
      'EROFS',
      'EROFS',
      'EROFS',
      'EACCES',
      'EROFS',
      'EROFS',
      'EACCES',
      'EACCES',
      'EBUSY',
      'EACCES',
      'EPERM',
    ]);
    expect([existsSync(`${top}/made`), readFileSync(`${top}/root/etc/d`, 'utf8')]).toEqual([false, 'd']);
    change({ kind: 'chmod', target: { path: `${top}/open/a`, follow: true }, mode: 0o4755 });
    expect(statSync(`${top}/open/a`).mode & 0o7777).toBe(0o755);
  });
});

test("streams that stand in for the process's own keep the guest from those", () => {
  const world = new NodeWorld({ streams: { read() {}, write() {} }, note() {} });
  expect(() => world.change({ kind: 'truncate', handle: 1, size: 0 })).toThrow(
    expect.objectContaining({ code: 'EINVAL' }),
  );
});

test('a journal gives the same answers again, and repeats no effect until the run changes', () => {
  const written = [];
  let reads = 0;
  const streams = { read: () => Uint8Array.of(++reads), write: (_, bytes) => written.push(...bytes) };
  const journal = new Journal(new NodeWorld({ streams, note() {} }));
  const run = (byte) => {
    journal.position = 0;
    return [
      journal.world.read(0, 1)[0],
      journal.world.random(8),
      journal.world.write(1, Uint8Array.of(byte)),
    ];
  };
  expect(run(7)).toEqual(run(7));
  run(8);
  expect({ reads, written }).toEqual({ reads: 1, written: [7, 8] });
});
