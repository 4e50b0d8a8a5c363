/** What outlasts a visit, in IndexedDB: the user's files, and the cache. Where the browser refuses, nothing is kept. */
import { memoryCache } from '../../host/cache.browser.js';
import type { SpecFile } from '../../spec/spec-files.js';

const VERSION = 1;
const STORES = ['files', 'cache'] as const;
/** Entries of any other build can never be asked for again. */
const BUILD = READER_FINGERPRINT;

function result<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

export class Storage {
  private constructor(private readonly database: IDBDatabase) {}

  static async open(): Promise<Storage | undefined> {
    try {
      const request = indexedDB.open('asl-playground', VERSION);
      request.onupgradeneeded = () => STORES.forEach((name) => request.result.createObjectStore(name));
      const storage = new Storage(await result(request));
      await storage.attachCache();
      return storage;
    } catch {
      return undefined;
    }
  }

  async files(): Promise<SpecFile[]> {
    return (await result(this.store('files').get('all'))) ?? [];
  }

  /** False if there is no room. */
  keepFiles(files: readonly SpecFile[]): Promise<boolean> {
    const { transaction } = this.store('files').put(files, 'all');
    return new Promise((resolve) => {
      transaction!.oncomplete = () => resolve(true);
      transaction!.onabort = () => resolve(false);
    });
  }

  /** The cache holds the text of every page that was read, so forgetting a file empties it. */
  async clearCache(): Promise<void> {
    memoryCache.entries.clear();
    await result(this.store('cache').clear());
    await result(this.store('cache').put(BUILD, 'build'));
  }

  private async attachCache(): Promise<void> {
    if ((await result(this.store('cache').get('build'))) !== BUILD) await this.clearCache();
    const cache = this.store('cache');
    const [names, values] = await Promise.all([result(cache.getAllKeys()), result(cache.getAll())]);
    names.forEach((name, i) => memoryCache.entries.set(String(name), values[i]));
    memoryCache.onSet = (name, value) => void this.store('cache').put(value, name);
  }

  private store(name: (typeof STORES)[number]): IDBObjectStore {
    return this.database.transaction(name, 'readwrite').objectStore(name);
  }
}
