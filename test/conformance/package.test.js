import { execFileSync, spawnSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { typeSurface } from '../api/surface.js';
import { folderWith, ROOT } from '../support/cli.js';
import { shared } from '../support/inputs.js';
import { manualBlocks } from '../support/manual.js';

const TYPED_PROGRAM = `
import { diff, loadSpec, Oracle, type Model } from 'asl-interp';
const result = new Oracle(await loadSpec()).run(0x91000420n, { x1: 41n });
if (result.outcome === 'ok') console.log(BigInt(result.changed.x0) + BigInt(result.changed.pc));
const model: Model = { run: ({ state }) => ({ outcome: 'ok', changed: { pc: BigInt(state.pc ?? 0) + 4n } }) };
console.log((await diff({ model, encodings: 'NOP*', count: 2 })).passed);
`;

/** It needs the built-in pages, the helpers, the grammar (for new text) and the trace page's assets. */
const BUNDLED_PROGRAM = `
import { AslError, loadSpec, Oracle, traceHtml } from 'asl-interp';
loadSpec().then(async (spec) => {
  const oracle = new Oracle(spec);
  const { mem } = oracle.run(0xa1600008, { sm: 1, p8: '0x5', z0: '0x0201' }).changed;
  const absent = await loadSpec('absent.xml').catch((error) => error instanceof AslError);
  console.log(mem['0x0'], oracle.evaluate('6 * 7'), traceHtml(spec, 0xd503201f).includes('<style>'), absent);
});
`;
const BUNDLED_OUTPUT = '0102 42 true true';

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });

function install(folder, source) {
  writeFileSync(join(folder, 'package.json'), '{"type": "module"}');
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', source);
}

function expectWorkingCommand(folder) {
  const asl = (...args) => run(folder, join(folder, 'node_modules', '.bin', 'asl'), ...args);
  expect(asl('run', '0xa1600008', '--set', 'sm=1', '--set', 'p8=5', '--set', 'z0=0x0201')).toContain(
    '01 02 ..',
  );
  expect(JSON.parse(asl('diff', 'stnt1h*', '--count', '5', '--json')).disagree).toBe(0);
}

// Both installs start from what is committed, so that neither rebuilds the dist that other tests are running.
test('a git URL installs a working command', () => {
  const folder = folderWith();
  install(folder, `git+${pathToFileURL(ROOT)}`);
  expectWorkingCommand(folder);
  expect(existsSync(join(folder, 'node_modules/asl-interp/dist/types/index.d.ts'))).toBe(true);
});

describe('the packed package', () => {
  let scratch, folder;
  beforeAll(() => {
    scratch = mkdtempSync(join(tmpdir(), 'asl-test-'));
    const clone = join(scratch, 'clone');
    run(scratch, 'git', 'clone', '--quiet', ROOT, clone);
    symlinkSync(join(ROOT, 'node_modules'), join(clone, 'node_modules'));
    run(clone, 'npm', 'pack');
    folder = mkdtempSync(join(scratch, 'user-'));
    install(
      folder,
      join(
        clone,
        readdirSync(clone).find((name) => name.endsWith('.tgz')),
      ),
    );
  }, 600_000);
  afterAll(() => rmSync(scratch, { recursive: true }));

  function compile(files, ...flags) {
    const options = ['--strict', '--module', 'nodenext', '--target', 'es2022', ...flags];
    const tsc = join(ROOT, 'node_modules', '.bin', 'tsc');
    expect(spawnSync(tsc, [...options, ...files], { cwd: folder, encoding: 'utf8' }).stdout).toBe('');
  }

  test('has a working command', () => expectWorkingCommand(folder));

  test("compiles and runs typed programs, the release's among them", () => {
    writeFileSync(join(folder, 'typed.mts'), TYPED_PROGRAM);
    copyFileSync(join(ROOT, 'test/api/released/program.mts'), join(folder, 'released.mts'));
    const outputs = { typed: '46n\ntrue\n', released: 'all holds\n' };
    if (existsSync(shared('inputs', 'typed-use.mts'))) {
      copyFileSync(shared('inputs', 'typed-use.mts'), join(folder, 'reported.mts'));
      outputs.reported = '0x2a\n42n\n';
    }
    compile(Object.keys(outputs).map((name) => `${name}.mts`));
    for (const [name, output] of Object.entries(outputs))
      expect(run(folder, process.execPath, `${name}.mjs`)).toBe(output);
  });

  test('exports each type of the release, with all its members', () => {
    const { types } = JSON.parse(readFileSync(join(ROOT, 'test/api/released/surface.json'), 'utf8'));
    const now = typeSurface(ts, join(folder, 'node_modules/asl-interp/dist/types/index.d.ts'));
    for (const [name, members] of Object.entries(types))
      expect(now[name], name).toEqual(expect.arrayContaining(members));
  });

  test("gives the manual's examples their types", () => {
    const examples = [...manualBlocks('js'), ...manualBlocks('ts')].filter(({ content }) =>
      content.includes("from 'asl-interp'"),
    );
    const names = examples.map(({ page, content }, i) => {
      const name = `${page.replace(/\W/g, '-')}-${i}.mts`;
      writeFileSync(join(folder, name), content);
      return name;
    });
    expect(names.length).toBeGreaterThan(3);
    // They are JavaScript, so a parameter need not say its type. Some import a model or a test runner of the reader's own.
    writeFileSync(join(folder, 'others.d.ts'), "declare module 'vitest';\ndeclare module '*.js';");
    const nodeTypes = [
      '--typeRoots',
      join(ROOT, 'node_modules', '@types'),
      '--types',
      'node',
      '--skipLibCheck',
    ];
    compile([...names, 'others.d.ts'], '--noEmit', '--noImplicitAny', 'false', ...nodeTypes);
  });

  async function bundled(options) {
    const stdin = { contents: BUNDLED_PROGRAM, resolveDir: folder };
    const { outputFiles } = await build({ stdin, bundle: true, write: false, logLevel: 'error', ...options });
    return outputFiles[0].text;
  }

  test.each(['esm', 'cjs'])('bundles for Node as %s, and runs far from the package', async (format) => {
    const name = format === 'esm' ? 'app.mjs' : 'app.cjs';
    const away = folderWith({ [name]: await bundled({ platform: 'node', format }) });
    expect(run(away, process.execPath, name)).toBe(`${BUNDLED_OUTPUT}\n`);
  });

  test('bundles for a browser, and runs with nothing of Node', async () => {
    const code = await bundled({ platform: 'browser', format: 'iife' });
    const printed = await new Promise((resolve) => {
      const web = { TextEncoder, TextDecoder, URL, AbortSignal, atob, btoa, performance, structuredClone };
      runInNewContext(code, { ...web, console: { log: (...words) => resolve(words.join(' ')) } });
    });
    expect(printed).toBe(BUNDLED_OUTPUT);
  });
});
