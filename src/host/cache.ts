/** A content-addressed store. Any entry that is absent, damaged or unwritable is simply made again. */
import { randomUUID } from 'node:crypto';
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { asciiJson } from './bytes.js';
import { digest } from './digest.js';
import { installedFolder } from './package-path.js';

export const CACHE_SECTIONS = ['trees', 'specs', 'code', 'verdicts'] as const;
export type CacheSection = (typeof CACHE_SECTIONS)[number];

const DIGEST_LENGTH = 64;
const DAY = 24 * 60 * 60 * 1000;
const DEFAULT_MEGABYTES = 500;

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

  get(key: string): unknown {
    const text = this.getText(key);
    return text === undefined ? undefined : JSON.parse(text);
  }

  set(key: string, value: unknown): void {
    quietly(() => this.setText(key, asciiJson(value)));
  }

  getText(key: string): string | undefined {
    return this.getBytes(key)?.toString('latin1');
  }

  /** `text` is ASCII. */
  setText(key: string, text: string): void {
    this.setBytes(key, Buffer.from(text, 'latin1'));
  }

  /** The package ships entries for its own code and ASL and the default spec, so a first run is a warm one. */
  getBytes(key: string): Buffer | undefined {
    const name = digest(this.fingerprint, key);
    const { folder, names } = shippedEntries(this.section);
    const shipped = names.has(name) ? readEntry(folder, name) : undefined;
    return shipped ?? readEntry(`${cacheFolder()}/${this.section}`, name);
  }

  setBytes(key: string, body: Buffer): void {
    const name = digest(this.fingerprint, key);
    const path = join(cacheFolder(), this.section, name);
    // Renaming is atomic, so another process sees the whole entry or none.
    const partial = `${path}.${randomUUID()}`;
    try {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(partial, Buffer.concat([Buffer.from(digest(name, body)), body]));
      renameSync(partial, path);
      noteGrowth(body.length);
    } catch {
      quietly(() => rmSync(partial));
    }
  }
}

interface Listing {
  readonly folder: string;
  readonly names: ReadonlySet<string>;
}

const listings = new Map<CacheSection, Listing>();

function shippedEntries(section: CacheSection): Listing {
  if (!listings.has(section)) {
    const installed = installedFolder();
    const folder = installed && join(installed, 'dist', 'cache', section);
    const names = new Set(folder ? quietly(() => readdirSync(folder)) : []);
    listings.set(section, { folder: folder ?? '', names });
  }
  return listings.get(section)!;
}

function readEntry(folder: string, name: string): Buffer | undefined {
  const path = `${folder}/${name}`;
  return quietly(() => {
    const status = statSync(path, { throwIfNoEntry: false });
    if (!status?.isFile()) return undefined;
    // The time of an entry says when it was last used, to within a day.
    if (Date.now() - status.mtimeMs > DAY) quietly(() => utimesSync(path, new Date(), new Date()));
    const entry = readFileSync(path);
    const body = entry.subarray(DIGEST_LENGTH);
    return entry.toString('latin1', 0, DIGEST_LENGTH) === digest(name, body) ? body : undefined;
  });
}

function quietly<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}

/** Only files with an entry's name, as the user may have pointed the cache at a folder that holds more. */
export function cacheEntries(section: CacheSection): { path: string; size: number; used: number }[] {
  const folder = join(cacheFolder(), section);
  return (quietly(() => readdirSync(folder)) ?? [])
    .filter((name) => /^[0-9a-f]{64}(\.[0-9a-f-]{36})?$/.test(name))
    .map((name) => {
      const path = join(folder, name);
      const status = quietly(() => statSync(path));
      return { path, size: status?.size ?? 0, used: status?.mtimeMs ?? 0 };
    });
}

/** In bytes. */
export function cacheLimit(): number {
  const megabytes = Number(process.env.ASL_CACHE_MB || DEFAULT_MEGABYTES);
  return (megabytes >= 0 ? megabytes : DEFAULT_MEGABYTES) * 1e6;
}

/**
 * Measuring the cache means listing it, so that is done about once for each twentieth of the limit that is
 * written. Chance decides when, as the writes come from many short processes.
 */
function noteGrowth(bytes: number): void {
  const limit = cacheLimit();
  if (Math.random() * limit > 20 * bytes) return;
  const entries = CACHE_SECTIONS.flatMap(cacheEntries).sort((a, b) => a.used - b.used);
  let total = entries.reduce((sum, { size }) => sum + size, 0);
  if (total <= 0.9 * limit) return;
  for (const { path, size } of entries) {
    if (total <= 0.7 * limit) break;
    quietly(() => rmSync(path));
    total -= size;
  }
}
