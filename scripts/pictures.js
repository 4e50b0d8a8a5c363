// Remakes docs/trace.png and docs/playground.png from the default spec. Needs a built dist/, and chromium on PATH.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { loadSpec, traceHtml } from '../dist/index.js';
import { findTool, launchChromium } from '../test/step/tools.js';

const path = (relative) => fileURLToPath(new URL(`../${relative}`, import.meta.url));
const ramp = (first) =>
  `0x${Buffer.from(Array.from({ length: 16 }, (_, i) => first + 15 - i)).toString('hex')}`;

// STNT1B {z0.b, z4.b, z8.b, z12.b}, pn8, [x0], with a counter of 53 bytes.
const state = {
  sm: 1,
  x0: '0x1000',
  p8: '0x6b',
  z0: ramp(0),
  z4: ramp(0x40),
  z8: ramp(0x80),
  z12: ramp(0xc0),
};
const html = traceHtml(await loadSpec([]), 0xa1608008, { state });

const chromium = findTool('chromium', 'chromium-browser');
if (!chromium) process.exit(1);
const browser = await launchChromium(chromium);
const page = await browser.newPage({ viewport: { width: 1280, height: 760 } });
await page.setContent(html);
await page.click('[title^="z8.b[5] "]');
await page.screenshot({ path: path('docs/trace.png') });

const folder = mkdtempSync(join(tmpdir(), 'asl-'));
execFileSync(process.execPath, [path('dist/asl.js'), 'playground', '--out', folder]);
await page.setViewportSize({ width: 1280, height: 1000 });
await page.goto(pathToFileURL(join(folder, 'index.html')).href);
await page.click('#picture [title^="z8.b[5] "]', { timeout: 120_000 });
await page.screenshot({ path: path('docs/playground.png'), fullPage: true });
await browser.close();
rmSync(folder, { recursive: true });
