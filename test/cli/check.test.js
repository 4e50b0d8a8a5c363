import { expect, test } from 'vitest';
import { asl, folderWith, ROOT } from '../support/cli.js';
import { page, SHARED, sharedFile, smallRelease } from '../support/small-release.js';

function check(cwd, ...args) {
  const { status, stdout } = asl(['check', '--json', ...args], { cwd });
  const report = JSON.parse(stdout);
  return { status, ...report, faults: report.faults.map(({ line, message }) => `${line}: ${message}`) };
}

const pageThat = (operation) =>
  page('NEW', `11111111 ${'0'.repeat(19)} Rd:5`, { decode: 'integer d = UInt(Rd);', operation });

test('a release has no faults for the names that only its system-level text needs', () => {
  expect(check(smallRelease(), '.')).toEqual({
    status: 0,
    pages: 10,
    encodings: 10,
    definitions: 4,
    faults: [],
    departures: [],
    systemNames: ['CNTVCT_EL0', 'Forget', 'OldBlend', 'SCTLR_EL1'],
    releaseNames: [],
  });
});

test('a name is a fault where a page reaches it, and a slip or a wrong type is one anywhere', () => {
  const text = `${SHARED.replace('+ Bias', '+ Offset').replace('then WalkTables', 'then WalkTable')}\ninteger Unused()\n    return TRUE;\n`;
  const release = smallRelease({
    'shared_pseudocode.xml': sharedFile(text),
    'new.xml': pageThat('Elsewhere(d);'),
  });
  expect(check(release, '.')).toMatchObject({
    status: 1,
    faults: [
      "6: the function 'Elsewhere' is not defined",
      "4: the name 'Offset' is not defined",
      "10: the function 'WalkTable' is not defined",
      '16: expected integer, found boolean',
    ],
  });
});

test('a lone page may need a release, but not for a misspelt name', () => {
  const folder = folderWith({
    'new.xml': pageThat('X[d, 64] = Blend(X[d, 64], X[0, 64]);\nX[e, 64] = Ones(64);\nCheckSVEEnabld();'),
  });
  const faults = ["7: the name 'e' is not defined", "8: the function 'CheckSVEEnabld' is not defined"];
  expect(check(folder, 'new.xml')).toMatchObject({ status: 1, faults, releaseNames: ['Blend'] });
  expect(check(folder, 'new.xml', '--spec', smallRelease())).toMatchObject({
    pages: 1,
    definitions: 0,
    faults,
    releaseNames: [],
  });
});

test('a syntax fault in one definition hides no other fault', () => {
  const cwd = folderWith({
    'a.asl':
      'func A() => integer\nbegin\n    return 1 +;\nend;\n\nfunc B() => integer\nbegin\n    return C() + A();\nend;\n\nfunc D() begin E(); end;\n',
    'b.asl': 'integer C()\n    return 1;\n',
  });
  const { status, stdout } = asl(['check', 'a.asl', 'b.asl'], { cwd });
  expect(status).toBe(1);
  expect(stdout).toContain(`--> a.asl:3:15\n3 |     return 1 +;\n  | ${' '.repeat(14)}^\n`);
  expect(stdout).toMatch(/'E' is not defined[^]*checked 4 definitions: 2 faults\n$/);
  expect(check(cwd, 'a.asl', '--parse-only').faults).toHaveLength(1);
});

test('a file of a release that is not well-formed is a fault, and the rest is checked', () => {
  const report = check(
    smallRelease({ 'new.xml': '<instructionsection><heading></instructionsection>' }),
    '.',
  );
  expect(report).toMatchObject({ status: 1, encodings: 10, faults: [expect.stringContaining('new.xml')] });
});

test('the default spec has no faults and needs nothing more', () => {
  expect(check(ROOT, 'spec-snippets')).toMatchObject({
    status: 0,
    faults: [],
    systemNames: [],
    releaseNames: [],
  });
});

test('a path that cannot be read is no finding', () => {
  expect(asl(['check', 'absent.asl'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no such file'),
  });
});
