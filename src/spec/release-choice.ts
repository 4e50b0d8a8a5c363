/** Arm's download holds the previous release too, a twin, and the same pages again as XHTML. One set is read. */
import type { SpecFile } from './spec-files.js';

export interface Choice {
  readonly files: SpecFile[];
  readonly notes: string[];
}

function folderOf(name: string): string {
  return name.slice(0, name.lastIndexOf('/') + 1);
}

/** The later date wins; then the one with shared pseudocode; then the plain release over its `_OPT` twin. */
function rank(folder: string, files: SpecFile[]): string {
  const date = [...folder.matchAll(/(20\d\d)-(\d\d)/g)].at(-1)?.[0] ?? '0000-00';
  const hasShared = files.some(({ name }) => name === `${folder}shared_pseudocode.xml`);
  return `${date} ${hasShared ? 1 : 0} ${/_OPT\/$/.test(folder) ? 0 : 1}`;
}

export function chooseRelease(path: string, files: SpecFile[]): Choice {
  const folders = [
    ...new Set(files.filter(({ name }) => name.endsWith('.xml')).map(({ name }) => folderOf(name))),
  ];
  const releases = folders.filter(
    (folder) => /20\d\d-\d\d[^/]*\/$/.test(folder) || files.some(({ name }) => name === `${folder}index.xml`),
  );
  if (releases.length === 0) return { files, notes: [] };
  const [newest, ...others] = releases.sort((a, b) => rank(b, files).localeCompare(rank(a, files)));
  const shown = (folder: string): string => folder.split('/').at(-2) ?? '.';
  return {
    files: files.filter(({ name }) => folderOf(name) === newest && name.endsWith('.xml')),
    notes:
      others.length === 0
        ? []
        : [
            `${path} holds several releases: using the newest, ${shown(newest)}, and not ${others.map(shown).join(', ')}`,
          ],
  };
}
