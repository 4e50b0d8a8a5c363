/** The cache in a browser. It lives in memory; a page that wants it to last fills and watches it. */
import { AslError } from '../parser/diagnostic.js';
import { digest } from './digest.js';

export const memoryCache = {
  entries: new Map<string, unknown>(),
  onSet: (_name: string, _value: unknown): void => {},
};

export class Cache {
  constructor(
    private readonly section: string,
    private readonly fingerprint: string,
  ) {}

  get(key: string): unknown {
    return memoryCache.entries.get(this.nameOf(key));
  }

  set(key: string, value: unknown): void {
    const name = this.nameOf(key);
    memoryCache.entries.set(name, value);
    memoryCache.onSet(name, value);
  }

  getText(key: string): string | undefined {
    return this.get(key) as string | undefined;
  }

  setText(key: string, text: string): void {
    this.set(key, text);
  }

  private nameOf(key: string): string {
    return `${this.section}/${digest(this.fingerprint, key)}`;
  }
}

export function cacheFolder(): string {
  throw new AslError('unsupported', 'a browser has no folder for the cache');
}
