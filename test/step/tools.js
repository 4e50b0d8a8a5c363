/** The terminal and the browser that some tests need. Where one is absent they skip, and say so. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export function findTool(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const path = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!path) console.warn(`${names[0]} is not on PATH, so what needs it is skipped`);
  return path;
}

export async function launchChromium(executablePath) {
  const { chromium } = await import('playwright-core');
  return chromium.launch({
    executablePath,
    args: ['--disable-gpu', '--disable-lcd-text', '--disable-quic', '--disable-background-networking'],
  });
}
