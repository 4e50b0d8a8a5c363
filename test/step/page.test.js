import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { State } from '../../src/runtime/state.js';
import { Subject } from '../../src/step/engine/subject.js';
import { tracePage } from '../../src/step/trace/page.js';
import { dataOf, routes, SETTINGS, spec, STORE_FOUR, STORE_TWO, subjectOf } from './support.js';
import { findTool, launchChromium } from './tools.js';

const chromium = findTool('chromium', 'chromium-browser');
/** LD1B {z0.b, z8.b}, pn8/z, [x0]. */
const LOAD_TWO = 0xa1400000;

test.each([
  ['store', STORE_TWO],
  ['load', LOAD_TWO],
])('the lanes of a %s are found even when all the data is zero', (_, opcode) => {
  const expected = Array.from(
    { length: 19 },
    (_, i) => `0x${(0x1000 + i).toString(16)} z${i < 16 ? 0 : 8}[${i % 16}]`,
  );
  expect(routes(subjectOf(opcode, ['sm=1', 'x0=0x1000', 'pn8.b=19']))).toEqual(expected);
});

test('a run too long for a page is cut short, and the page says so', () => {
  const { notice, steps } = dataOf(
    subjectOf('func main() => integer begin while TRUE do pass; end; return 0; end;'),
  );
  expect(notice).toContain(`only its first ${steps.length - 1} statements`);
});

describe.skipIf(!chromium)('in Chromium', () => {
  let browser;
  beforeAll(async () => void (browser = await launchChromium(chromium)));
  afterAll(() => browser?.close());

  /** Any request, script error or breach of the page's policy fails the test. */
  async function visit(subject) {
    const page = await browser.newPage();
    const troubles = [];
    page.on('pageerror', ({ message }) => troubles.push(message));
    page.on('console', (message) => troubles.push(message.text()));
    page.on('request', (request) => troubles.push(request.url()));
    onTestFinished(() => expect(troubles).toEqual([]));
    await page.setContent(tracePage(subject, undefined).html);
    return page;
  }

  test('keys, the slider and clicks move both ways, and memory fills as they do', async () => {
    const page = await visit(subjectOf(STORE_TWO, SETTINGS));
    const stored = async () => (await page.locator('.memory .done').allTextContents()).join(' ');
    await page.keyboard.press('ArrowRight');
    expect(await page.textContent('.line.current')).toContain('HaveSME2');
    expect(await stored()).toBe('');
    await page.keyboard.press('End');
    expect(await stored()).toBe('01 02 03 04 05 06 07 08 09 0a 0b 0c 0d 0e 0f 10 80 81 82');
    expect(await page.locator('.bit.on').count()).toBe(19);
    await page.click('[title^="z0.b[2] "]');
    expect(await page.textContent('#effects')).toBe('stored 0x03 at 0x1002\n');
    expect(await page.textContent('#variables')).toContain('lane = 2');
    expect(await page.locator('#links path').count()).toBe(1);
    await page.keyboard.press('Shift+ArrowLeft');
    expect(await stored()).toBe('01 02');
    await page.fill('#slider', '0');
    expect(await stored()).toBe('');

    const paper = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
    const light = await paper();
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await paper()).not.toBe(light);
    await page.click('#theme');
    expect(await paper()).toBe(light);
  });

  test('the largest store fits the panel', async () => {
    const page = await visit(subjectOf(STORE_FOUR, [...SETTINGS, 'svl=2048', 'pn8.b=all']));
    await page.keyboard.press('End');
    expect(await page.locator('.memory .done').count()).toBe(1024);
    expect(await page.$eval('#picture', (panel) => panel.scrollWidth - panel.clientWidth)).toBe(0);
  });

  test('text stays text, and a mended line is marked', async () => {
    const markup = '</script><img src=x onerror=alert(1)><!-- style -->$&';
    const text = `func main() => integer\nbegin // \x1b${markup}\n    let s = "${markup}"; return 0;\nend;`;
    const origins = [{ line: 1 }, { line: 2 }, { line: 3, mended: true }, { line: 4 }];
    const program = { file: '<b>.asl', text, dialect: 'asl1', origins };
    const page = await visit(new Subject(spec, {}, { program }, new State()));
    await page.keyboard.press('ArrowRight');
    expect(await page.textContent('#code')).toContain(`// \\u{1b}${markup}`);
    expect(await page.textContent('#variables')).toBe(`s = "${markup}"`);
    expect(await page.title()).toBe('<b>.asl');
    expect(await page.locator('img, h1 b').count()).toBe(0);
    expect(await page.textContent('.current .mended')).toBe('mended by errata');
  });
});
