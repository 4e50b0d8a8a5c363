/** What is fuzzed. Each `attempt` may refuse its input with an AslError; anything else that it throws is a finding. */
import { strict as assert } from 'node:assert';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../../src/host/package-files.js';
import { CaseReader, runCase } from '../../src/cases/cases.js';
import { entriesOf } from '../../src/cases/entries.js';
import { imageOfText } from '../../src/code/arguments.js';
import { isElf } from '../../src/code/elf/reader.js';
import { Emulator, Oracle } from '../../src/index.js';
import { executableOf } from '../support/elf.js';
import { disassemble } from '../../src/code/disassemble.js';
import { Machine } from '../../src/machine/machine.js';
import { runProgram } from '../../src/scripting/program.js';
import { readState } from '../../src/cases/state-file.js';
import { applySettings } from '../../src/cases/settings.js';
import { stateFromJson } from '../../src/cases/state-json.js';
import { parseBaseline } from '../../src/diff/results/baseline.js';
import { readMasks } from '../../src/diff/judge/masks.js';
import { merged, parseReport } from '../../src/diff/results/merge.js';
import { diff } from '../../src/diff/public.js';
import { reportText } from '../../src/diff/report/text.js';
import { AslError } from '../../src/parser/diagnostic.js';
import { State } from '../../src/runtime/state.js';
import { loadSpec } from '../../src/spec/load.js';
import { OLDER_ASL1 } from './older-asl1.js';
import { registerTarget } from './registers.js';
import { mutate, randomSource } from './mutate.js';

const limits = { steps: 200_000, recursion: 100 };
const read = (...parts) => readFileSync(packagePath(...parts), 'utf8');
const fixture = (name) => read('test', 'fuzz', 'fixtures', name);

/** With an observer nothing is inlined and no width is proved, so the two runs check each other. */
function programTarget(spec, dialect, seeds) {
  let printed;
  const print = (text) => (printed += text);
  const observer = { statement() {}, enter() {}, read() {}, write() {} };
  const machines = [undefined, observer].map(
    (each) => new Machine(spec, { limits }, { print, observer: each }),
  );
  const ending = (machine, text) => {
    printed = '';
    machine.processor.state = new State();
    try {
      const result = runProgram(machine, { file: 'fuzz.asl', text, dialect }, (errors) =>
        errors.forEach((error) => error.report()),
      );
      return { printed, result: typeof result === 'object' ? undefined : result };
    } catch (error) {
      if (!(error instanceof AslError)) throw error;
      assert.match(error.report(), /fuzz\.asl/);
      return { printed, kind: error.kind, message: error.message };
    }
  };
  return {
    seeds,
    attempt(text) {
      const [plain, observed] = machines.map((machine) => ending(machine, text));
      if (plain.kind !== 'limit' && observed.kind !== 'limit') assert.deepEqual(plain, observed);
      return plain.kind ?? 'ran';
    },
  };
}

function pageTarget(seeds) {
  return {
    seeds,
    async attempt(text) {
      const folder = mkdtempSync(join(tmpdir(), 'asl-fuzz-'));
      try {
        writeFileSync(join(folder, 'page'), text);
        const spec = await loadSpec(join(folder, 'page'));
        const machine = new Machine(spec, { limits });
        for (const { encoding } of spec.instructions) {
          machine
            .execute(stateFromJson({ sm: 1, p8: '0x5' }), encoding.diagram?.fixed.bits ?? 0)
            .cause?.report();
          disassemble(spec, encoding.diagram?.fixed.bits ?? 0);
        }
        return 'ran';
      } finally {
        rmSync(folder, { recursive: true });
      }
    },
  };
}

function caseTarget(spec) {
  const machine = new Machine(spec, { limits });
  return {
    seeds: [
      fixture('cases.jsonl'),
      JSON.stringify([{ opcode: '0xd503201f', state: { x0: 1 } }, { opcode: 0 }], null, 1),
    ],
    attempt(text) {
      const reader = new CaseReader();
      const entries = entriesOf(text).flatMap(({ text }) =>
        typeof text === 'string' ? (reader.read(text) ?? []) : { error: text },
      );
      for (const entry of entries) JSON.stringify(entry.error?.summary() ?? runCase(machine, entry));
      return entries.some(({ error }) => error) ? 'input' : 'ran';
    },
  };
}

async function reportTarget(spec) {
  const model = () => ({ outcome: 'undefined' });
  const report = await diff({ spec, model, encodings: 'NOP', count: 2, shard: { index: 1, count: 1 } });
  return {
    seeds: [JSON.stringify({ ...report, causes: [] }, null, 1)],
    attempt: (text) => (reportText(merged([parseReport(text, 'report')], ['report'])), 'ran'),
  };
}

const SETTINGS =
  'svl=256\nsm=1\nw3=-1\nz0.h=1,2,1.5\nz1.s=index:4:2\npn8.h=all-but:3\np1.b=first:3\nza[2]=0b1\nmem[0x10].d=all:7*4';

function elfTarget(spec) {
  const options = { limits: { ...limits, instructions: 50 } };
  const oracle = new Oracle(spec, options);
  const emulator = new Emulator(spec, { ...options, machine: 'flat' });
  return {
    seeds: [executableOf([0xd28000e0, 0x5408000e]).toString('latin1')],
    attempt(text) {
      const bytes = Buffer.from(text, 'latin1');
      if (isElf(bytes)) oracle.runCode(bytes);
      return emulator.run(bytes).signal ?? 'ran';
    },
  };
}

/** Text that gets as far as an assembler is refused there, which keeps a round quick. */
function codeTextTarget(spec) {
  const listings = ['ghidra', 'binary-ninja', 'gdb-bytes'].map((name) =>
    read('test', 'code', 'listings', `${name}.txt`),
  );
  const seeds = [
    ...listings,
    'code = b"\\x20\\x00\\x80\\xd2"',
    'f: .rept 2; add x0, x0, #1 // one\n.endr\n.data\n.ascii "a;b"',
  ];
  return {
    seeds,
    attempt: (text) => (imageOfText(spec, 'fuzz.s', text, { base: 0n, assemblers: [] }), 'ran'),
  };
}

/** `more` adds seeds: `asl1`, `asl0` and `pages`, each a list of texts. */
export async function fuzzTargets(more = {}) {
  const spec = await loadSpec();
  const { parser } = new Machine(spec, { limits });
  const ownPages = readdirSync(packagePath('spec-snippets')).filter((name) =>
    /^(stnt1b|ADD_addsub_imm).*\.md$/.test(name),
  );
  const pages = [
    ...ownPages.map((name) => read('spec-snippets', name)),
    ...['page.xml', 'page.html', 'paste.txt'].map(fixture),
  ];
  return {
    asl0: programTarget(spec, 'asl0', [fixture('asl0.asl'), ...(more.asl0 ?? [])]),
    asl1: programTarget(spec, 'asl1', [fixture('asl1.asl'), ...(more.asl1 ?? [])]),
    older: {
      seeds: [OLDER_ASL1],
      attempt: (text) => (
        parser.declarations({ file: 'old.asl', text, dialect: 'asl1', older: true }),
        'ran'
      ),
    },
    pages: pageTarget([...pages, ...(more.pages ?? [])]),
    registers: registerTarget(parser, [fixture('register.xml')]),
    cases: caseTarget(spec),
    code: codeTextTarget(spec),
    elf: elfTarget(spec),
    dumps: {
      seeds: ['qemu', 'gdb-arm', 'qemu-arm', 'gdb'].map((name) =>
        read('test', 'cases', 'dumps', `${name}.txt`),
      ),
      attempt: (text) => (readState('dump', text), 'ran'),
    },
    baselines: {
      seeds: [
        'asl-baseline 1\n# known\nADD_64_addsub_imm: wrong value in NZCV; only when Rn=31 # soon\nNOP: the model hung\n',
      ],
      attempt: (text) => (parseBaseline(text, 'baseline'), 'ran'),
    },
    masks: {
      seeds: ['fpsr.IDC\nz*[2047:128]\nza[3]\nx0[5]\nalignment'],
      attempt: (text) => (readMasks(text.split('\n')), 'ran'),
    },
    reports: await reportTarget(spec),
    settings: { seeds: [SETTINGS], attempt: (text) => (applySettings(new State(), text.split('\n')), 'ran') },
  };
}

/** Counts how the attempts end, and gathers the findings. Round n is the same in every run. */
export async function fuzz(target, from, to) {
  const endings = {};
  const findings = [];
  for (let round = from; round < to; round++) {
    const random = randomSource(round);
    // The first seed is the richest, so it gets half of the rounds.
    const text = mutate(target.seeds[random(2) * random(target.seeds.length)], random);
    let ending;
    try {
      ending = await target.attempt(text);
    } catch (error) {
      ending = error instanceof AslError && error.report() ? error.kind : 'finding';
      if (ending === 'finding') findings.push({ round, text, error });
    }
    endings[ending] = (endings[ending] ?? 0) + 1;
  }
  return { endings, findings };
}
