import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/cli.js';
import { asFlags, SETTINGS } from './support.js';
import { terminal, tmux } from './terminal.js';

describe.skipIf(!tmux)('in a terminal', () => {
  test('completion, Enter, history, colour, Ctrl-C and Ctrl-D', async () => {
    const { screen, shows, type } = terminal(['0xa1600008', ...asFlags(SETTINGS)]);
    await shows(/Decode at [^]*\(asl\)$/);
    expect(screen('-e')).toContain('\x1b[');
    await type(['break Me'], /Me$/);
    await type(['Tab'], /break Mem$/);
    await type(['Enter', 'continue', 'Enter'], /address = 0x0+1000\n\(asl\)$/);
    await type(['Enter'], /address = 0x0+1001\n\(asl\)$/);
    await type(['Up'], /\(asl\) continue$/);
    await type(['C-c'], /1001\n\(asl\)$/);
    await type(['print 1 +', 'Enter'], /error: [^]*\(asl\)$/);
    await type(['C-d'], /status 0$/);
  });

  test('Ctrl-C interrupts a long move, and history outlives the session', async () => {
    const endless = 'func main() => integer begin var i = 0; while TRUE do i = i + 1; end; return 0; end;';
    const folder = folderWith({ 'endless.asl': endless, 'step-history': 'continue' });
    const { screen, shows, type } = terminal([join(folder, 'endless.asl'), '--limit', 'steps=1e15'], folder);
    await shows(/\(asl\)$/);
    await type(['Up'], /\(asl\) continue$/);
    await type(['Enter'], /continue$/);
    await expect
      .poll(() => type(['C-c'], /./).then(() => screen()), { timeout: 30_000 })
      .toContain('Interrupted.');
    await type(['print i > 0', 'Enter', 'quit', 'Enter'], /i > 0 = TRUE[^]*status 0$/);
  });
});
