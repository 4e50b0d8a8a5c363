import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { ASL, folderWith } from '../support/cli.js';
import { findTool } from './tools.js';

export const tmux = findTool('tmux');

/** `asl step` in a terminal of 80 columns, on a server of its own. */
export function terminal(args, folder = folderWith(), cache = [`ASL_CACHE_DIR=${folder}`]) {
  const socket = ['-S', join(folder, 'tmux'), '-f', '/dev/null'];
  const control = (...words) => execFileSync(tmux, [...socket, ...words], { encoding: 'utf8' });
  const command = ['env', '-u', 'NO_COLOR', ...cache, process.execPath, ASL, 'step', ...args];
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
  const shows = (pattern) => expect.poll(screen, { timeout: 120_000, interval: 25 }).toMatch(pattern);
  return { screen, shows, type: (keys, then) => (control('send-keys', ...keys), shows(then)) };
}
