import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ASL, folderWith } from '../support/cli.js';
import { asFlags, SETTINGS } from './support.js';
import { findTool } from './tools.js';

const tmux = findTool('tmux');

/** `asl step` in a terminal of 80 columns, on a server of its own. */
function terminal(args, folder = folderWith()) {
  const socket = ['-S', join(folder, 'tmux'), '-f', '/dev/null'];
  const control = (...words) => execFileSync(tmux, [...socket, ...words], { encoding: 'utf8' });
  const command = [
    'env',
    '-u',
    'NO_COLOR',
    `ASL_CACHE_DIR=${folder}`,
    process.execPath,
    ASL,
    'step',
    ...args,
  ];
  control(
    'new-session',
    '-d',
    '-x',
    '80',
    '-y',
    '50',
    'sh',
    '-c',
    '"$@"; echo "status $?"; read x',
    'sh',
    ...command,
  );
  onTestFinished(() => spawnSync(tmux, [...socket, 'kill-server']));
  const screen = (...flags) => control('capture-pane', '-p', ...flags).trimEnd();
  const shows = (pattern) => expect.poll(screen, { timeout: 30_000, interval: 25 }).toMatch(pattern);
  return { screen, shows, type: (keys, then) => (control('send-keys', ...keys), shows(then)) };
}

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
