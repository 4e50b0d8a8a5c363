/** The files of /dev and /proc that the kernel makes up. The host's own are never reached. */
import { bytesOfText, toGuestText } from '../host/guest/world.js';
import { PROT, type Region } from './address-space.js';
import type { Kernel } from './kernel.js';
import type { FileSource } from './task.js';

const DEVICES = new Map<string, FileSource>([
  ['/dev/null', { kind: 'null' }],
  ['/dev/zero', { kind: 'zero' }],
  ['/dev/full', { kind: 'full' }],
  ['/dev/random', { kind: 'random' }],
  ['/dev/urandom', { kind: 'random' }],
]);
const STREAMS = ['/dev/stdin', '/dev/stdout', '/dev/stderr'];

function inProc({ task }: Kernel, path: string): string | undefined {
  const [, process, name] = /^\/proc\/(self|\d+)\/(.*)$/.exec(path) ?? [];
  return process === 'self' || Number(process) === task.identity.pid ? name : undefined;
}

function mapsLine({ start, end, protection, offset = 0, shared, name = '' }: Region): string {
  const hex = (value: number): string => value.toString(16).padStart(8, '0');
  const rights = [PROT.READ, PROT.WRITE, PROT.EXEC]
    .map((bit, i) => (protection & bit ? 'rwx'[i] : '-'))
    .join('');
  const fields = `${hex(start)}-${hex(end)} ${rights}${shared === undefined ? 'p' : 's'} ${hex(offset)} 00:00 0`;
  return `${fields.padEnd(72)} ${name}`.trimEnd();
}

export function ownFile(kernel: Kernel, path: string): FileSource | undefined {
  const { started, name } = kernel.task;
  const text = (content: string): FileSource => ({ kind: 'text', bytes: bytesOfText(content) });
  if (/^\/sys\/devices\/system\/cpu\/(online|possible|present)$/.test(path)) return text('0\n');
  switch (inProc(kernel, path)) {
    case 'maps':
      return text(kernel.user.space.regions.map((region) => `${mapsLine(region)}\n`).join(''));
    case 'cmdline':
      return text(started.commandLine);
    case 'comm':
      return text(`${name}\n`);
    case 'auxv':
      return { kind: 'text', bytes: started.auxiliary };
    case 'exe':
      return { kind: 'text', bytes: kernel.elfFiles.get(started.program)!.bytes };
    default:
      return DEVICES.get(path);
  }
}

/** The descriptor that a path such as /dev/stdin or /dev/fd/3 stands for. */
export function descriptorNamed(kernel: Kernel, path: string): number | undefined {
  if (STREAMS.includes(path)) return STREAMS.indexOf(path);
  const number = /^(?:\/dev\/)?fd\/(\d+)$/.exec(inProc(kernel, path) ?? path)?.[1];
  return number === undefined ? undefined : Number(number);
}

export function ownLink(kernel: Kernel, path: string): string | undefined {
  const { started, cwd, descriptors } = kernel.task;
  const name = inProc(kernel, path);
  if (name === 'exe') return started.program;
  return name === 'cwd' ? cwd : descriptors.get(descriptorNamed(kernel, path) ?? -1)?.file.path;
}

/** The path by which a program knows itself. */
export function programPath(cwd: string, path: string): string {
  const names: string[] = [];
  for (const name of `${path.startsWith('/') ? '' : cwd}/${toGuestText(path)}`.split('/')) {
    if (name === '..') names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  }
  return `/${names.join('/')}`;
}
