// npm run fuzz [-- ROUNDS [FIRST-ROUND [TARGET...]]]
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { shared } from '../support/inputs.js';
import { fuzz, fuzzTargets } from './targets.js';

const [rounds = 20_000, first = 0] = process.argv.slice(2, 4).map(Number);
const wanted = process.argv.slice(4);
const folder = mkdtempSync(join(tmpdir(), 'asl-fuzz-'));
process.env.ASL_CACHE_DIR = join(folder, 'cache');

function sharedTexts(name, pattern) {
  const root = shared(name);
  const names = existsSync(root) ? readdirSync(root, { recursive: true }).sort() : [];
  return names.filter((each) => pattern.test(each)).map((each) => readFileSync(join(root, each), 'utf8'));
}

const targets = await fuzzTargets({
  asl1: sharedTexts('asl1-programs', /\.asl$/),
  pages: sharedTexts('pages', /\.\w+$/),
});
for (const [name, target] of Object.entries(targets)) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  const { endings, findings } = await fuzz(target, first, first + rounds);
  console.log(name, JSON.stringify(endings));
  const distinct = new Map(
    findings.map((finding) => [String(finding.error.stack ?? finding.error).slice(0, 400), finding]),
  );
  for (const [stack, { round, text }] of distinct) {
    writeFileSync(join(folder, `${name}-${round}`), text);
    console.log(`  ${join(folder, `${name}-${round}`)}\n${stack}`);
    process.exitCode = 1;
  }
}
rmSync(process.exitCode ? process.env.ASL_CACHE_DIR : folder, { recursive: true, force: true });
