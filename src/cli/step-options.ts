import type { Command } from 'commander';

export function defineStep(_program: Command): void {}
