/** The files that a `--spec` stands for. */
import { archiveMembers, isArchive } from '../host/archive.js';
import { kindOfPath, listFolder, readAnyBytes, type FileLimits } from '../host/files.js';
import { limitError } from '../parser/diagnostic.js';

/** A file in memory: a page or an archive. */
export interface SpecFile {
  /** As messages show it, with `/` between folders. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** What lies beside pages, and nobody would take for one. Among many files, these are not even read. */
const NEVER_A_PAGE = /(^|\/)(\.(?!\.?\/)|node_modules\/|diff-from-)|\.(png|gif|jpe?g|svg|css|js|xsl|dtd)$/i;
/** These may hold pages that cannot be read from there. Only their names are kept, so that they can be reported. */
const SEALED = /\.(pdf|zip|gz|tgz)$/i;

export function folderFiles(path: string, limits: FileLimits): SpecFile[] {
  const files: SpecFile[] = [];
  const root = path.replace(/[\\/]+$/, '');
  let total = 0;
  const visit = (folder: string): void => {
    for (const entry of listFolder(`${root}/${folder}`)) {
      const member = `${folder}${entry.name}`;
      const name = `${root}/${member}`;
      if (NEVER_A_PAGE.test(entry.isFolder ? `${member}/` : member)) continue;
      if (entry.isFolder) visit(`${member}/`);
      if (kindOfPath(name) !== 'file') continue;
      const bytes = SEALED.test(member) ? new Uint8Array() : readAnyBytes(name, limits.file);
      if ((total += bytes.length) > limits.archive)
        throw limitError('archive', limits.archive, `${path} holds too much`);
      files.push({ name, bytes });
    }
  };
  visit('');
  return files;
}

export async function archiveFiles(
  path: string,
  archive: Uint8Array,
  limits: FileLimits,
): Promise<SpecFile[]> {
  const members = await archiveMembers(path, archive, limits, (name) => !NEVER_A_PAGE.test(name));
  // Mail and CI systems wrap a download in a zip of their own.
  const [only] = members;
  const files =
    members.length === 1 && isArchive(only.bytes)
      ? await archiveMembers(path, only.bytes, limits, (name) => !NEVER_A_PAGE.test(name))
      : members;
  return files.filter(({ name }) => !SEALED.test(name));
}
