import { expect, test } from 'vitest';
import { asl } from '../support/cli.js';
import { smallRelease } from '../support/small-release.js';

const onRelease = (...args) => asl([...args, '--spec', smallRelease()]);

test('run shows the encoding, its alias, what was read and what changed', () => {
  expect(onRelease('run', 'MIX_64', '--field', 'Rn=3', '--field', 'Rd=3', '--set', 'x3=9')).toMatchObject({
    status: 0,
    stdout: `0x01800063  MIX
  assembly  one operands
  encoding  MIX_64
  syntax    MIX operands
  alias     ONE operands
  fields    op=0 Rn=3 Rd=3
read
  x3        0x9
changed
  pc        0x0 -> 0x4
  x3        0x9 -> 0x1
`,
  });
});

test('run tells of a choice, and of a result that is UNKNOWN', () => {
  const { stdout } = onRelease('run', '00', '00', '00', '04', '--choose', 'WBOVERLAPST=unknown');
  expect(stdout).toContain('stored: 2 bytes in 1 access, tag-checked');
  expect(stdout).toMatch(/UNKNOWN.* mem\nunpredictable: took WBOVERLAPST=UNKNOWN/);
});

test('a trap is an answer, and says what to set', () => {
  const { status, stdout } = onRelease('run', '0x02000005', '0x05000000');
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /trap: .*streaming mode[^]*flow.xml:\d+[^]*--set sm=1\n\nin all, after 1 instruction\n/,
  );
});

test('a long loop is cut short in the report, and whole in the JSON', () => {
  const loop = ['run', '0x018003e0', '0x03001fe2', '--set', 'x2=20'];
  expect(onRelease(...loop).stdout).toMatch(/left out[^]*after 40 instructions\n.*\n +x0 +0x0 -> 0x14/);
  const { steps, changed } = JSON.parse(onRelease(...loop, '--json').stdout);
  expect([steps.length, changed.x0]).toEqual([40, '0x14']);
});

test.each([
  [['run', 'MIX_65'], "a similar name is 'MIX_64'"],
  [['run', 'MIX_64', '--field', 'op=3'], 'excludes the fields'],
  [['run', '0x07000000'], "'CNTVCT_EL0' is not defined"],
  [['show', '0xff000000'], 'is unallocated'],
  [['list', 'IX'], "try '*IX*'"],
])('%j cannot be used', (args, message) => {
  expect(onRelease(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test('list gives the encodings that fit, without aliases', () => {
  expect(onRelease('list', '*e*').stdout.match(/^\w+/gm)).toEqual([
    'LANE_only',
    'PEEK_only',
    'REST_only',
    'SPARE_only',
  ]);
});

test('list leads from an alias to the encodings behind it', () => {
  expect(onRelease('list', 'one').stdout.match(/^\w+/gm)).toEqual(['MIX_32', 'MIX_64']);
});

test('show says which layer each definition is from, the winner first', () => {
  const { definitions } = JSON.parse(onRelease('show', 'CheckSPAlignment', '--json').stdout);
  expect(definitions.map(({ layer }) => layer)).toEqual(['platform', "release's shared pseudocode"]);
});

test('show finds the page that would run an opcode, past a SEE and behind an alias', () => {
  expect(onRelease('show', '0x0200000f').stdout).toMatch(
    /^SPARE\n[^]*code +\[3:0\] +1111\n[^]*ZeroExtend\(code, 64\)/,
  );
  expect(onRelease('show', '0x01800063').stdout).toMatch(/^ONE\n[^]*preferred: Rn == Rd[^]*\nMIX\n/);
  expect(onRelease('show', 'one').stdout).toContain('asl show MIX');
});
