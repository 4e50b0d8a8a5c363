/** Each form of code, made by the real tool from one C file. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { loadSpec, Oracle } from '../../src/index.js';
import { ASL, asl, ROOT } from '../support/cli.js';
import { manualBlocks } from '../support/manual.js';
import { describeShared, RELEASES, shared } from '../support/shared.js';

const SOURCE = join(ROOT, 'test/conformance/programs/functions.c');
const GCC = `aarch64-linux-gnu-gcc ${SOURCE}`;
const OBJDUMP = 'aarch64-linux-gnu-objdump';
const lacks = (command) => spawnSync('sh', ['-c', `command -v ${command.split(' ')[0]}`]).status !== 0;

describeShared('code as the tools give it', () => {
  let oracle, folder;
  const made = (command) =>
    execFileSync('sh', ['-c', command], { cwd: folder, stdio: ['ignore', 'pipe', 'ignore'] });
  const call = (code, name, x0) => oracle.runCode(code, { call: name, state: { x0 } });

  beforeAll(async () => {
    oracle = new Oracle(await loadSpec(RELEASES['2025-09']));
    folder = mkdtempSync(join(tmpdir(), 'asl-test-'));
    if (!lacks(GCC)) made(`${GCC} -O1 -static -o program`);
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  const withTools = (name, commands, body) =>
    test.for(commands)(`${name}: %s`, (command, { skip }) => {
      if (lacks(GCC) || lacks(command)) skip('needs the tool, and aarch64-linux-gnu-gcc');
      body(command);
    });

  // By hand: 'a' + 'b' + 'c' + 'd' is 394; the weights 3, 5, 7, 11 give 26; the squares of 0 to 3 give 14; 7 is the
  // thread's; and 2.5 * 4 is 10.
  const builds = [
    '-O0 -S',
    '-O2 -g -S',
    '-O2 -fPIC -S',
    '-O2 -mcmodel=tiny -c',
    '-O2 -mcmodel=large -fno-pic -c',
    '-O2 -fpic -ftls-model=initial-exec -c',
    '-Os -fcommon -ffunction-sections -c',
    '-O2',
    '-O2 -no-pie',
    '-O2 -static',
    '-O2 -static-pie',
    '-O2 -shared -fPIC -ftls-model=initial-exec',
  ];
  withTools(
    'a function with data of every kind',
    builds.map((options) => `aarch64-linux-gnu-gcc ${options}`),
    (command) => {
      const { changed, end } = call(made(`${command} ${SOURCE} -o out && cat out`), 'everything', 4);
      expect({ x0: Number(changed.x0), end }).toEqual({ x0: 394 + 26 + 14 + 7 + 10, end: 'return' });
    },
  );

  withTools(
    "LLVM's assembly",
    ['aarch64-linux-gnu', 'arm64-apple-macos'].map((target) => `llc-19 -mtriple=${target}`),
    (command) => {
      const source =
        '@v = global i64 40\n define i64 @f(i64 %x) { %a = load i64, ptr @v %b = add i64 %a, %x ret i64 %b }';
      expect(call(made(`printf '%s' '${source}' | ${command}`), 'f', 2).changed.x0).toBe('0x2a');
    },
  );

  const listings = [
    ...['', '--no-show-raw-insn', '--prefix-addresses', '--visualize-jumps'].map(
      (flag) => `${OBJDUMP} ${flag} --disassemble=collatz program`,
    ),
    ...['', '--no-show-raw-insn'].map(
      (flag) => `llvm-objdump-19 ${flag} --disassemble-symbols=collatz program`,
    ),
    ...['disassemble collatz', 'disassemble/r collatz', 'x/20i collatz'].map(
      (text) => `gdb-multiarch -nx -batch -ex '${text}' program`,
    ),
    ...['', '-b'].map((flag) => `lldb-19 -x -b -o 'disassemble ${flag} -n collatz' program`),
  ];
  withTools('a listing', listings, (command) => {
    // 6, 3, 10, 5, 16, 8, 4, 2, 1.
    expect(oracle.runCode(made(command), { state: { x0: 6 } })).toMatchObject({
      changed: { x0: '0x8' },
      end: 'return',
    });
  });

  const raw = `${GCC} -O1 -c -ffunction-sections -o f.o && aarch64-linux-gnu-objcopy -O binary -j .text.collatz f.o f.bin`;
  const dumps = [
    'cat f.bin',
    'xxd -p f.bin',
    'xxd -i f.bin',
    'xxd f.bin',
    'hexdump -C f.bin',
    'od -An -v -tx1 f.bin',
    'od -An -v -tx4 f.bin',
    `python3 -c "print(open('f.bin', 'rb').read())"`,
    'cstool arm64 "$(od -An -v -tx1 f.bin | tr -d "\\n")" 0x1000',
  ];
  withTools('bytes', dumps, (command) => {
    expect(oracle.runCode(made(`${raw} && ${command}`), { state: { x0: 6 } }).changed.x0).toBe('0x8');
  });

  withTools(
    'the text runs as the opcodes do, and says what data it lacks',
    [OBJDUMP, 'llvm-objdump-19'],
    (tool) => {
      const state = { x0: '0x1000', mem: { '0x1000': Buffer.from('-1234').toString('hex') } };
      const range = made(`${OBJDUMP} -t program`)
        .toString()
        .match(/^(\w+) .*\t(\w+) .*\bcount_digits$/m)
        .slice(1)
        .map((hex) => parseInt(hex, 16));
      const run = (flag) =>
        oracle.runCode(
          made(
            `${tool} -d ${flag} --start-address=${range[0]} --stop-address=${range[0] + range[1]} program`,
          ),
          { state },
        );
      expect(run('--no-show-raw-insn')).toEqual(run(''));
      expect(run('').notes).toEqual([expect.stringContaining('is not in the listing')]);
    },
  );

  withTools("memory from a state file goes over the code's data, even where it is zero", [GCC], () => {
    const [, address] = /^(\w+) .*\bweights$/m.exec(String(made(`${OBJDUMP} -t program`)));
    const mem = { '0x1000': '34', [`0x${address}`]: '00' };
    writeFileSync(join(folder, 'state.json'), JSON.stringify({ x0: '0x1000', mem }));
    const words = ['run', 'program', '--call', 'count_digits', '--state', 'state.json', '--json'];
    // '4' takes the first weight, and one more.
    expect(
      JSON.parse(asl([...words, '--spec', RELEASES['2025-09']], { cwd: folder }).stdout).changed.x0,
    ).toBe('0x1');
  });

  withTools('the C library of a static program can be called', [GCC], () => {
    const state = { x0: '0x1000', mem: { '0x1000': '616263' } };
    expect(oracle.runCode(readFileSync(join(folder, 'program')), { call: 'strlen', state }).changed.x0).toBe(
      '0x3',
    );
  });

  withTools('a call to what is missing stops by name, until its object is given', [GCC], () => {
    const [user, supplier] = [
      `${GCC} -O1 -DNEEDS_HELPER -c`,
      "echo 'long helper(long x) { return x + 1; }' | aarch64-linux-gnu-gcc -xc -c -",
    ].map((command) => made(`${command} -o x.o && cat x.o`));
    expect(call(user, 'outside', 4)).toMatchObject({
      outcome: 'unsupported',
      message: expect.stringContaining('calls helper'),
    });
    expect(call([user, supplier], 'outside', 4).changed.x0).toBe('0xa');
    expect(() => call(user, 'colatz', 4)).toThrow(
      expect.toSatisfy(({ details }) => details.advice.includes("'collatz'")),
    );
  });

  test.each([
    ['listing-bare.txt', { pc: '0x14', x2: '0x2', x3: '0x3' }],
    ['listing-objdump.txt', { pc: '0x4014', x2: '0x2', x3: '0x3' }],
    ['compiler-output.s', { x0: '0x1' }],
  ])('%s, as an argument, a file and standard input', (name, changed) => {
    const path = shared('inputs', name);
    const input = readFileSync(path, 'utf8');
    for (const word of [input, path, '-']) {
      const { stdout } = asl(['run', '--json', '--spec', RELEASES['2025-09'], '--', word], { input });
      expect(JSON.parse(stdout).changed).toEqual(changed);
    }
  });

  withTools("the README's function", [GCC], () => {
    const [{ content }] = manualBlocks('shell-session').filter(({ page }) => page === 'README.md');
    const commands = content.match(/^\$ .*/gm).map((line) => line.slice(2).replace(/^asl/, `node ${ASL}`));
    const output = made(
      `ln -s ${ROOT}/examples .; export NO_COLOR=1 ASL_SPEC=${RELEASES['2025-09']}; ${commands.join(' && ')}`,
    );
    for (const part of content.split(/^(?:\$ .*|\.\.\.)\n/m)) expect(String(output)).toContain(part);
  });
});
