/** A content-addressed store of JSON. Any entry that is absent, damaged or unwritable is simply made again. */
import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { digest } from './digest.js';
import { installedFolder } from './package-path.js';

export const CACHE_SECTIONS = ['trees', 'specs'] as const;
export type CacheSection = (typeof CACHE_SECTIONS)[number];

const DIGEST_LENGTH = 64;

export function cacheFolder(): string {
  const { ASL_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (ASL_CACHE_DIR) return ASL_CACHE_DIR;
  if (XDG_CACHE_HOME) return join(XDG_CACHE_HOME, 'asl-interp');
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'asl-interp', 'Cache');
  return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'asl-interp');
}

export class Cache {
  constructor(
    private readonly section: CacheSection,
    private readonly fingerprint: string,
  ) {}

  /** The package ships entries for its own ASL and the default spec, so a first run is a warm one. */
  get(key: string): unknown {
    const name = digest(this.fingerprint, key);
    const installed = installedFolder();
    const shipped = installed === undefined ? undefined : this.read(join(installed, 'dist', 'cache'), name);
    return shipped ?? this.read(cacheFolder(), name);
  }

  set(key: string, value: unknown): void {
    const name = digest(this.fingerprint, key);
    const path = join(cacheFolder(), this.section, name);
    // Renaming is atomic, so another process sees the whole entry or none.
    const partial = `${path}.${randomUUID()}`;
    try {
      const body = Buffer.from(asciiJson(value));
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(partial, Buffer.concat([Buffer.from(digest(name, body)), body]));
      renameSync(partial, path);
    } catch {
      quietly(() => rmSync(partial));
    }
  }

  private read(folder: string, name: string): unknown {
    const path = join(folder, this.section, name);
    return quietly(() => {
      if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
      const entry = readFileSync(path);
      const body = entry.subarray(DIGEST_LENGTH);
      return entry.toString('latin1', 0, DIGEST_LENGTH) === digest(name, body)
        ? JSON.parse(body.toString('latin1'))
        : undefined;
    });
  }
}

/** One character past ASCII would double the size of the whole text in memory, and slow its parsing. */
function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[^\0-\x7f]/g,
    (wide) => `\\u${wide.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function quietly<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}

/** Only files with an entry's name, as the user may have pointed the cache at a folder that holds more. */
export function cacheEntries(section: CacheSection): { path: string; size: number }[] {
  const folder = join(cacheFolder(), section);
  return (quietly(() => readdirSync(folder)) ?? [])
    .filter((name) => /^[0-9a-f]{64}(\.[0-9a-f-]{36})?$/.test(name))
    .map((name) => ({
      path: join(folder, name),
      size: quietly(() => statSync(join(folder, name)).size) ?? 0,
    }));
}
