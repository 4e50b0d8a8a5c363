import type { Command } from 'commander';

export function defineRepl(_program: Command): void {}
