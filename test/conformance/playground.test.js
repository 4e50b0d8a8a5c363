/** The playground in Chromium, as `asl playground` serves it and as `--out` writes it. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { markdown, OPERATION } from '../spec/fixtures.js';
import { findTool, launchChromium } from '../step/tools.js';
import { ASL, asl, folderWith } from '../support/cli.js';
import { absentInputs } from '../support/inputs.js';
import { RELEASES } from '../support/shared.js';

const chromium = findTool('chromium', 'chromium-browser');
const hasRelease = existsSync(RELEASES['2025-09']);
if (!hasRelease) console.warn(absentInputs("the playground with Arm's release"));

const MARKUP = '</script><img src=x onerror=alert(1)><b>$&';

describe.skipIf(!chromium)('the playground', () => {
  let browser, server, url;
  beforeAll(async () => {
    browser = await launchChromium(chromium);
    server = spawn(process.execPath, [ASL, 'playground', '--port', '0', '--no-open']);
    [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(await once(server.stdout, 'data'));
  });
  afterAll(() => (server?.kill(), browser?.close()));

  /** Any script error, breach of the page's policy, or request but that for the page fails the test. */
  async function visit(address = url, viewport = { width: 1360, height: 1040 }) {
    const context = await browser.newContext({
      viewport,
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    const page = await context.newPage();
    const troubles = [];
    page.setDefaultTimeout(180_000);
    page.on('pageerror', ({ message }) => troubles.push(message));
    page.on('console', (message) => troubles.push(message.text()));
    context.on(
      'request',
      (request) =>
        request.isNavigationRequest() || /^(blob|data):/.test(request.url()) || troubles.push(request.url()),
    );
    onTestFinished(async () => (await context.close(), expect(troubles).toEqual([])));
    const idle = () => page.waitForSelector('body[aria-busy=false]', { state: 'attached' });
    await page.goto(address);
    await idle();
    return {
      page,
      idle,
      results: async () => (
        await idle(),
        (await page.locator('#results .value > span').allTextContents()).join(' ')
      ),
      async type(label, text) {
        await page.getByLabel(label, { exact: true }).fill(text);
        await page.keyboard.press('Enter');
      },
      async choose(query) {
        await page.fill('#search', query);
        await page.waitForSelector('#choices li[role]');
        await page.keyboard.press('Enter');
        await page.waitForSelector('#choices', { state: 'hidden' });
        await idle();
        expect(await page.textContent('#message')).toBe('');
      },
      async drop(name, bytes) {
        const dataTransfer = await page.evaluateHandle(
          ([fileName, digits]) => {
            const transfer = new globalThis.DataTransfer();
            transfer.items.add(new File([Uint8Array.from(atob(digits), (c) => c.charCodeAt(0))], fileName));
            return transfer;
          },
          [name, Buffer.from(bytes).toString('base64')],
        );
        await page.dispatchEvent('body', 'drop', { dataTransfer });
      },
    };
  }

  test('starts on STNT1B, and is used by keyboard alone', async () => {
    const { page, idle, results } = await visit();
    const { keyboard } = page;
    expect(await page.textContent('#assembly')).toBe('stnt1b { z0.b, z4.b, z8.b, z12.b }, pn8, [x0]');
    expect(await results()).toMatch(/^00 01 .* 0f 40 .* 4f 80 .* 8f c0 c1 c2 c3 c4$/);
    await keyboard.press('Home');
    await keyboard.press('ArrowRight');
    expect(await page.textContent('.line.current')).toContain('HaveSME2');
    await keyboard.press('/');
    await keyboard.type('add shift');
    await page.waitForSelector('#choices li[role]');
    for (const key of ['ArrowDown', 'Enter']) await keyboard.press(key);
    await page.waitForSelector('h1:text("add x0, x1, x2")');
    while ((await page.evaluate('document.activeElement.ariaLabel')) !== 'x1') await keyboard.press('Tab');
    for (const text of ['100', '-1']) await keyboard.type(text).then(() => keyboard.press('Tab'));
    await idle();
    expect(await results()).toBe('99');
  });

  test('takes fields, opcodes and lanes, and its link brings them back with no pseudocode', async () => {
    const { page, type, results } = await visit();
    await type('pn8.b', '3');
    await type('z0.b[1]', 'ee');
    await type('field imm4', '1');
    expect(await results()).toBe('00 ee 02');
    expect([await page.inputValue('#opcode'), await page.textContent('#results .label')]).toEqual([
      '0xa1618008',
      '0x1040',
    ]);
    await type('z0.b[2]', 'zz');
    expect([await results(), await page.textContent('#message')]).toEqual([
      '00 ee 02',
      expect.stringContaining('not a number'),
    ]);
    await page.click('#edit');
    await page.locator('#editor textarea').last().fill('UNDEFINED;');
    await page.waitForSelector('#verdicts :text("Your edit changes")');
    await page.click('#link');
    await page.waitForSelector('#message:text("is copied")');
    const link = await page.evaluate('navigator.clipboard.readText()');
    expect(link).toMatch(/#v=1(&\w+=(0x)?[\da-f]+)+$/);
    const other = await visit(link);
    expect(await other.results()).toBe('00 ee 02');
    await other.type('Opcode', 'd2800020');
    expect(await other.results()).toBe('1');
  });

  test('works from a disk, and fits a narrow screen', async () => {
    const folder = folderWith();
    expect(asl(['playground', '--out', folder]).status).toBe(0);
    const { page, idle, results } = await visit(pathToFileURL(join(folder, 'index.html')).href, {
      width: 360,
      height: 740,
    });
    await page.selectOption('#length', '512');
    await idle();
    expect((await results()).split(' ')).toHaveLength(4 * 64 - 44);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
  });

  test('keeps hostile text in a page, a file name or a link as text', async () => {
    const { page, idle, drop, choose, results } = await visit(
      `${url}#v=1&opcode=0xd503201f&${encodeURIComponent(MARKUP)}=1`,
    );
    expect(await page.textContent('#message')).toContain(MARKUP);
    const text = markdown({ operation: `${OPERATION} // ${MARKUP}` }).replace('Count up', `Count ${MARKUP}`);
    await drop('<img src=x>.md', text);
    await idle();
    await choose('tally');
    expect(await results()).toBe('44');
    for (const place of ['#about', '#code'])
      expect(await page.textContent(place)).toContain('<img src=x onerror=alert(1)>');
    expect(await page.textContent('.chip')).toContain('<img src=x>.md');
    await drop('<b>.txt', MARKUP);
    await idle();
    expect(await page.textContent('#message')).toContain('<b>.txt holds no instruction page');
    expect(await page.locator('img, #message b, .chip b').count()).toBe(0);
    await page.click('.chip button');
    await idle();
    await page.reload();
    await idle();
    expect(await page.locator('.chip').count()).toBe(0);
  });

  test.skipIf(!hasRelease)("runs, steps and edits Arm's release, and remembers it", async () => {
    const { page, idle, drop, choose, type, results } = await visit();
    await drop(basename(RELEASES['2025-09']), readFileSync(RELEASES['2025-09']));
    await page.waitForSelector('#loading:visible progress[value]');
    await idle();
    expect(await page.textContent('#shelf')).toContain('4,331 encodings');

    await choose('fadd v0.4s, v1.4s, v2.4s');
    await type('z1.s[0]', '2');
    await type('z2.s[3]', 'inf');
    expect([await results(), await page.inputValue('#opcode')]).toEqual(['2.25 3.0 4.25 inf', '0x4e22d420']);
    await page.click('.line:has-text("FPAdd")');
    const [lit, position] = [await page.textContent('.line.current'), await page.textContent('#position')];
    await page.click('#next');
    expect(await page.textContent('.line.current')).not.toBe(lit);
    await page.click('#previous');
    expect([lit, await page.textContent('#position')]).toEqual([expect.stringContaining('FPAdd'), position]);
    expect(await page.getAttribute('#picture [title^="result[0]"]', 'title')).toBe(
      'result[0] = 0x40100000 (2.25)',
    );

    await page.click('#edit');
    const operation = page.locator('#editor textarea').last();
    await operation.fill((await operation.inputValue()).replace('FPAdd', 'FPSub'));
    await page.waitForSelector('#results del');
    expect(await results()).toBe('1.75 2.0 2.75 -inf');
    await page.click('#undo');
    expect(await results()).toBe('2.25 3.0 4.25 inf');

    for (const [assembly, opcode] of [
      ['lsl x0, x1, #9', '0xd377d820'],
      ['and x0, x1, #0xff', '0x92401c20'],
    ]) {
      await choose(assembly);
      expect(await page.inputValue('#opcode')).toBe(opcode);
    }

    await choose('st1h {z2.h, z3.h}, pn8, [x1]');
    await type('pn8.h', '9');
    await idle();
    await page.reload();
    expect(await results()).toBe('01 00 02 00 03 00 04 00 05 00 06 00 07 00 08 00 0a 00');
    expect(await page.textContent('#code')).toContain('.xml');
    await page.click('#picture [title^="z3.h[0] "]');
    expect(await page.textContent('#effects')).toBe('stored 0x000a at 0x1010\n');
  });
});
