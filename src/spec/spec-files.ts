/** The files that a `--spec` stands for. Nothing is ever unpacked to disk. */
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileError, readBytes, type FileLimits } from '../host/files.js';
import { AslError, limitError } from '../parser/diagnostic.js';

export interface SpecFile {
  /** As messages show it, with `/` between folders. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** What lies beside pages, and nobody would take for one. Among many files, these are not even read. */
const NEVER_A_PAGE = /(^|\/)(\.(?!\.?\/)|node_modules\/|diff-from-)|\.(png|gif|jpe?g|svg|css|js|xsl|dtd)$/i;
/** These may hold pages that cannot be read from there. Only their names are kept, so that they can be reported. */
const SEALED = /\.(pdf|zip|gz|tgz)$/i;

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch (error) {
    throw fileError('read', path, error);
  }
}

export function isArchive(bytes: Uint8Array): boolean {
  return (
    (bytes[0] === 0x1f && bytes[1] === 0x8b) || Buffer.from(bytes.subarray(257, 262)).toString() === 'ustar'
  );
}

export function folderFiles(path: string, shownAs: string, limits: FileLimits): SpecFile[] {
  const files: SpecFile[] = [];
  let total = 0;
  const visit = (folder: string): void => {
    const entries = readdirSync(join(path, folder), { withFileTypes: true }).sort((a, b) =>
      a.name < b.name ? -1 : 1,
    );
    for (const entry of entries) {
      const member = `${folder}${entry.name}`;
      if (NEVER_A_PAGE.test(entry.isDirectory() ? `${member}/` : member)) continue;
      if (entry.isDirectory()) visit(`${member}/`);
      if (!statSync(join(path, member), { throwIfNoEntry: false })?.isFile()) continue;
      const bytes = SEALED.test(member) ? new Uint8Array() : readBytes(join(path, member), limits.file);
      if ((total += bytes.length) > limits.archive)
        throw limitError('archive', limits.archive, `${path} holds too much`);
      files.push({ name: `${shownAs.replace(/[\\/]+$/, '')}/${member}`, bytes });
    }
  };
  try {
    visit('');
  } catch (error) {
    throw error instanceof AslError ? error : fileError('read', path, error);
  }
  return files;
}

export async function archiveFiles(
  path: string,
  archive: Uint8Array,
  limits: FileLimits,
): Promise<SpecFile[]> {
  const [{ Parser }, { gunzipSync }] = await Promise.all([import('tar'), import('node:zlib')]);
  const damaged = (cause: unknown): AslError =>
    new AslError('input', `${path} is not a whole tar archive: ${(cause as Error).message}`, {
      advice: 'download it again',
    });
  let unpacked = archive;
  try {
    while (unpacked[0] === 0x1f && unpacked[1] === 0x8b && unpacked.length <= archive.length) {
      unpacked = gunzipSync(unpacked, { maxOutputLength: limits.archive });
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw damaged(error);
    throw limitError('archive', limits.archive, `${path} unpacks to too much`);
  }
  if (unpacked[0] === 0x1f && unpacked[1] === 0x8b) throw damaged(new Error('it is compressed twice'));
  const files: SpecFile[] = [];
  await new Promise<void>((resolve, reject) => {
    const parser = new Parser({ strict: true, brotli: false, zstd: false });
    parser.on('entry', (entry) => {
      const name: string = entry.path.replace(/^(\.\/)+/, '');
      if (entry.type !== 'File' || NEVER_A_PAGE.test(name) || SEALED.test(name)) return entry.resume();
      if (entry.size > limits.file)
        reject(limitError('file', limits.file, `${name} in ${path} is too large`));
      const chunks: Buffer[] = [];
      entry.on('data', (chunk: Buffer) => chunks.push(chunk));
      entry.on('end', () =>
        files.push({ name, bytes: chunks.length === 1 ? chunks[0] : Buffer.concat(chunks) }),
      );
    });
    parser.on('error', (error) => reject(damaged(error))).on('end', resolve);
    parser.end(Buffer.from(unpacked.buffer, unpacked.byteOffset, unpacked.length));
  });
  return files.sort((a, b) => (a.name < b.name ? -1 : 1));
}
