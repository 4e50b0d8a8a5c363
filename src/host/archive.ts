/** Tar archives, gzipped or not, and zip archives. Nothing is ever unpacked to disk. */
import { AslError, limitError } from '../parser/diagnostic.js';
import { latin1 } from './bytes.js';
import type { FileLimits } from './files.js';
import { gunzip } from './gunzip.js';

export interface Member {
  /** With `/` between folders. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** `target` is from the archive's root. */
interface Link {
  readonly name: string;
  readonly target: string;
}

const MOST_LINKS_IN_A_CHAIN = 8;
const UNIX_TYPE = { mask: 0o170000, link: 0o120000 };

const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;
const isZip = (bytes: Uint8Array): boolean =>
  ['PK\x03\x04', 'PK\x05\x06'].includes(latin1(bytes.subarray(0, 4)));

export function isArchive(bytes: Uint8Array): boolean {
  return isGzip(bytes) || isZip(bytes) || latin1(bytes.subarray(257, 262)) === 'ustar';
}

function normalised(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[\\/]/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return parts.join('/');
}

function symbolicLink(name: string, target: string): Link {
  return { name, target: normalised(`${name}/../${target}`) };
}

async function tarEntries(archive: Uint8Array, limit: number): Promise<(Member | Link)[]> {
  const { unpackTar } = await import('modern-tar');
  let bytes = archive;
  // A web server may gzip a .tar.gz once more, which makes it no smaller.
  while (isGzip(bytes) && bytes.length <= archive.length) bytes = await gunzip(bytes, limit);
  if (isGzip(bytes)) throw new Error('it is compressed twice');
  return (await unpackTar(bytes, { strict: true })).flatMap(({ header, data }): (Member | Link)[] => {
    const { type, linkname = '' } = header;
    const name = normalised(header.name);
    if (type === 'link') return [{ name, target: normalised(linkname) }];
    if (type === 'symlink') return [symbolicLink(name, linkname)];
    return type === 'file' ? [{ name, bytes: data ?? new Uint8Array() }] : [];
  });
}

async function zipEntries(archive: Uint8Array, limit: number): Promise<(Member | Link)[]> {
  const { Uint8ArrayReader, ZipReader } = await import('@zip.js/zip.js/lib/zip-core-native.js');
  const reader = new ZipReader(new Uint8ArrayReader(archive), { useWebWorkers: false, checkSignature: true });
  const files = (await reader.getEntries()).filter((entry) => !entry.directory);
  if (files.reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0) > limit) throw new RangeError();
  const entries: (Member | Link)[] = [];
  for (const file of files) {
    const name = normalised(file.filename);
    const bytes = new Uint8Array(await file.arrayBuffer());
    const isLink = ((file.externalFileAttributes >>> 16) & UNIX_TYPE.mask) === UNIX_TYPE.link;
    entries.push(isLink ? symbolicLink(name, new TextDecoder().decode(bytes)) : { name, bytes });
  }
  return entries;
}

/** A link to a file is that file under another name. One that leads to no file of the archive is empty. */
function withLinksFollowed(entries: readonly (Member | Link)[]): Member[] {
  const byName = new Map(entries.map((entry) => [entry.name, entry]));
  return [...byName].map(([name, entry]) => {
    let found: Member | Link | undefined = entry;
    for (let i = 0; found && 'target' in found && i < MOST_LINKS_IN_A_CHAIN; i++)
      found = byName.get(found.target);
    return { name, bytes: found && 'bytes' in found ? found.bytes : new Uint8Array() };
  });
}

/** The files of `archive` that are `wanted`, sorted by name. `path` is for messages. */
export async function archiveMembers(
  path: string,
  archive: Uint8Array,
  limits: FileLimits,
  wanted: (name: string) => boolean,
): Promise<Member[]> {
  const kind = isZip(archive) ? 'zip' : 'tar';
  const tooMuch = limitError('archive', limits.archive, `${path} unpacks to too much`);
  const entries = await (kind === 'zip' ? zipEntries : tarEntries)(archive, limits.archive).catch(
    (error: Error) => {
      if (error instanceof RangeError) throw tooMuch;
      throw new AslError('input', `${path} is not a whole ${kind} archive: ${error.message}`, {
        advice: 'download it again',
      });
    },
  );
  const members = withLinksFollowed(entries).filter(({ name }) => wanted(name));
  if (members.reduce((sum, { bytes }) => sum + bytes.length, 0) > limits.archive) throw tooMuch;
  const large = members.find(({ bytes }) => bytes.length > limits.file);
  if (large) throw limitError('file', limits.file, `${large.name} in ${path} is too large`);
  return members.sort((a, b) => (a.name < b.name ? -1 : 1));
}
