/** Arm's download holds the previous release too, a twin, and the same pages again as XHTML. One set is read. */
import type { SpecFile } from './spec-files.js';

export interface Choice {
  readonly release: SpecFile[];
  /** The files that are no part of any release. */
  readonly loose: SpecFile[];
  readonly notes: string[];
}

const CHANGES = /(^|\/)([^/]*diff[-_])?from-[^/]*\//;

function folderOf(name: string): string {
  return name.slice(0, name.lastIndexOf('/') + 1);
}

/** The later date wins; then the one with shared pseudocode; then the plain release over its `_OPT` twin. */
function rank(folder: string, files: SpecFile[]): string {
  const date = [...folder.matchAll(/(20\d\d)-(\d\d)/g)].at(-1)?.[0] ?? '0000-00';
  const hasShared = files.some(({ name }) => name === `${folder}shared_pseudocode.xml`);
  return `${date} ${hasShared ? 1 : 0} ${/_OPT\/$/.test(folder) ? 0 : 1}`;
}

/** Within a release or beside it, a `from-…` folder shows what changed since the one before. Elsewhere it may hold anything. */
function withoutChanges(path: string, files: SpecFile[]): SpecFile[] {
  const isRelease = files.some(({ name }) =>
    /(^|\/)index\.(xml|html)$|20\d\d-\d\d[^/]*\/[^/]*\.xml$/.test(name),
  );
  const within = (name: string): string => (name.startsWith(path) ? name.slice(path.length) : name);
  const kept = files.filter(({ name }) => !CHANGES.test(within(name)));
  return isRelease && kept.length > 0 ? kept : files;
}

export function chooseRelease(path: string, all: SpecFile[]): Choice {
  const files = withoutChanges(path, all);
  const isXml = (name: string): boolean => name.endsWith('.xml');
  const folders = [...new Set(files.filter(({ name }) => isXml(name)).map(({ name }) => folderOf(name)))];
  const releases = folders.filter(
    (folder) => /20\d\d-\d\d[^/]*\/$/.test(folder) || files.some(({ name }) => name === `${folder}index.xml`),
  );
  const [newest, ...others] = releases.sort((a, b) => rank(b, files).localeCompare(rank(a, files)));
  const isOf = (folder: string, name: string): boolean =>
    name.startsWith(`${folder}xhtml/`) || (isXml(name) && folderOf(name) === folder);
  const isManual = (name: string): boolean =>
    releases.length > 0 && /(\.pdf|(^|\/)(readme[^/]*|(git_)?versions\.txt))$/i.test(name);
  const shown = (folder: string): string => folder.split('/').at(-2) ?? '.';
  const choice = `using the newest, ${shown(newest ?? '')}, and not ${others.map(shown).join(', ')}`;
  return {
    release: files.filter(({ name }) => isXml(name) && folderOf(name) === newest),
    loose: files.filter(({ name }) => !isManual(name) && !releases.some((folder) => isOf(folder, name))),
    notes: others.length === 0 ? [] : [`${path} holds several releases: ${choice}`],
  };
}
