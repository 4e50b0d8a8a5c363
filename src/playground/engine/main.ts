/** The worker: the whole engine, behind the messages of ../messages.ts. */
import { DEFAULT_FILE_LIMITS } from '../../host/files.js';
import { carryPackageFiles } from '../../host/package-files.js';
import { AslError, limitError } from '../../parser/diagnostic.js';
import { loadSpec } from '../../spec/load.js';
import type { SpecFile } from '../../spec/spec-files.js';
import { Spec } from '../../spec/spec.js';
import type { Call, Engine, Reply, Shelf } from '../messages.js';
import { answer } from './answer.js';
import { changed } from './change.js';
import { opcodeOf, search } from './search.js';
import { Storage } from './storage.js';

carryPackageFiles(CARRIED_FILES);

const send = (reply: Reply): void => postMessage(reply);
const reportOf = (error: unknown): string =>
  error instanceof AslError ? error.report() : `internal error: ${error}`;

let storage: Storage | undefined;
let files: readonly SpecFile[] = [];
let spec = new Spec([]);

/** Nothing changes unless all of `wanted` can be loaded. The built-in pages serve until there is a release. */
async function load(wanted: readonly SpecFile[]): Promise<Shelf> {
  const onReading = (done: number, total: number): void =>
    send({ progress: { text: `Reading ${done} of ${total} files`, share: done / total } });
  const own = await loadSpec(wanted, { onReading });
  spec = own.whole || wanted.length === 0 ? own : own.over(await loadSpec());
  files = wanted;
  return { files: files.map(({ name }) => name), encodings: spec.instructions.length, notes: spec.notes };
}

async function loadAndKeep(wanted: readonly SpecFile[]): Promise<Shelf> {
  const shelf = await load(wanted);
  if (await storage?.keepFiles(wanted)) return shelf;
  return {
    ...shelf,
    notes: [...shelf.notes, 'this browser will not store the files, so they last until you leave'],
  };
}

async function contentOf(file: File): Promise<SpecFile> {
  const limit = DEFAULT_FILE_LIMITS.file;
  if (file.size > limit) throw limitError('file', limit, `${file.name} is too large`);
  const buffer = await file.arrayBuffer().catch(() => {
    throw new AslError('input', `cannot read ${file.name}`, {
      advice: 'if it is a folder, give its archive or its files',
    });
  });
  return { name: file.name, bytes: new Uint8Array(buffer) };
}

const engine: Engine = {
  async open() {
    storage = await Storage.open();
    try {
      return await load((await storage?.files()) ?? []);
    } catch (error) {
      return { ...(await load([])), notes: [`the remembered files cannot be loaded: ${reportOf(error)}`] };
    }
  },
  async add(added) {
    send({ progress: { text: `Unpacking ${added.map(({ name }) => name).join(', ')}` } });
    const fresh = await Promise.all(added.map(contentOf));
    // The newest goes first, as it is the one that the user wants to see run.
    return loadAndKeep([...fresh, ...files.filter(({ name }) => !fresh.some((file) => file.name === name))]);
  },
  async forget(name) {
    await storage?.clearCache();
    return loadAndKeep(files.filter((file) => file.name !== name));
  },
  search: (query, isa) => search(spec, query, isa),
  opcodeOf: (choice) => opcodeOf(spec.for(choice.isa), choice.what),
  change: (question, key, text) => changed(spec, question, key, text),
  answer: (question) => answer(spec, question),
};

let queue = Promise.resolve();
addEventListener('message', ({ data: { method, args } }: MessageEvent<Call>) => {
  queue = queue.then(async () => {
    try {
      send({ value: await Reflect.apply(engine[method], engine, args) });
    } catch (error) {
      send({ error: reportOf(error) });
    }
  });
});
