import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { ASL, asl, folderWith } from '../support/cli.js';

const program = (
  body,
) => `func Down(n: integer) => integer begin return if n == 0 then 0 else 1 + Down(n - 1); end;
func main() => integer\nbegin\n${body}\nend;\n`;
const exec = (body, ...args) =>
  asl(['exec', 'p.asl', ...args], { cwd: folderWith({ 'p.asl': program(body) }) });

test('a program recurses deeply, reads the state, and cannot send control characters to the terminal', () => {
  expect(exec('println Down(9000), " ", X{64}(1), AsciiStr(27); return 0;', '--set', 'x1=255')).toMatchObject(
    {
      status: 0,
      stdout: '9000 0x00000000000000ff\\u{1b}\n',
    },
  );
});

test.each([
  ['return 3;', 1, 'main returned 3'],
  ['print "so far"; assert FALSE;', 1, 'runtime error: assertion failed: FALSE\n --> p.asl:4:24'],
  ['return 1 +;', 2, 'syntax error'],
  ['return TRUE;', 2, 'type error'],
  ['return Down(-1);', 2, "limit 'recursion' is 10000"],
])('%s exits with %i', (body, status, message) => {
  expect(exec(body)).toMatchObject({ status, stderr: expect.stringContaining(message) });
});

test('a closed pipe ends a program that prints for ever', () => {
  const cwd = folderWith({ 'p.asl': program('while TRUE do println 1; end; return 0;') });
  const result = spawnSync('sh', ['-c', '"$0" "$1" exec p.asl | head -n 1', process.execPath, ASL], {
    cwd,
    encoding: 'utf8',
  });
  expect(result).toMatchObject({ stdout: '1\n', stderr: '' });
});

test('what breaks a type rule is a warning, and with --strict an error', () => {
  const body = 'var n = 0; n = 1; print n; return 0;';
  const cause = 'expected integer{0}, found integer{1}\n --> p.asl:4:16';
  expect(exec(body)).toMatchObject({
    status: 0,
    stdout: '1',
    stderr: expect.stringContaining(`warning: ${cause}`),
  });
  expect(exec(body, '--strict')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(`type error: ${cause}`),
  });
});
