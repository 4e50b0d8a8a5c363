// Remakes docs/trace.png from the default spec. Needs a built dist/, and chromium on PATH.
import { fileURLToPath } from 'node:url';
import { loadSpec, traceHtml } from '../dist/index.js';
import { findTool, launchChromium } from '../test/step/tools.js';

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
await page.screenshot({ path: fileURLToPath(new URL('../docs/trace.png', import.meta.url)) });
await browser.close();
