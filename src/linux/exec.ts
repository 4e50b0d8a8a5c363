/** Starting a program: its segments, its dynamic loader, and the stack that holds its arguments. */
import { PF, PT, type Segment } from '../code/elf/model.js';
import { readElf, type Elf } from '../code/elf/reader.js';
import { bytesOfText, fromGuestText, SystemError, toGuestText } from '../host/guest/world.js';
import { AslError, limitError } from '../parser/diagnostic.js';
import { PAGE, pageDown, pageUp, PROT } from './address-space.js';
import { STACK_SIZE } from './calls/identity.js';
import { findRoom } from './calls/memory.js';
import { TICKS_PER_SECOND } from './calls/time.js';
import type { Kernel } from './kernel.js';
import { programPath } from './own-files.js';

export interface Invocation {
  readonly elf: Elf;
  /** The first is the program's name. */
  readonly args: readonly string[];
  readonly env: Readonly<Record<string, string>>;
}

const AT = {
  ...{
    PHDR: 3,
    PHENT: 4,
    PHNUM: 5,
    PAGESZ: 6,
    BASE: 7,
    FLAGS: 8,
    ENTRY: 9,
    UID: 11,
    EUID: 12,
    GID: 13,
    EGID: 14,
  },
  ...{ PLATFORM: 15, HWCAP: 16, CLKTCK: 17, SECURE: 23, RANDOM: 25, HWCAP2: 26, EXECFN: 31 },
};
const READ_WRITE = PROT.READ | PROT.WRITE;
/** The largest page that Arm's linkers align to. */
const IMAGE_ALIGNMENT = 0x1_0000;

function loadable({ abi }: Kernel, elf: Elf): Segment[] {
  const segments = elf.segments.filter(({ type, size }) => type === PT.LOAD && size > 0n);
  if (segments.length === 0) elf.damaged('it has no segment to load');
  if (segments.some(({ address, size }) => address + size > abi.layout.end))
    elf.damaged('a segment lies outside the addresses that a process can have');
  if (
    segments.some(
      ({ address, offset, bytes }) => bytes.length > 0 && Number(address) % PAGE !== offset % PAGE,
    )
  )
    elf.damaged("a segment's address and its place in the file are not aligned alike");
  return segments;
}

function mapSegment(kernel: Kernel, elf: Elf, segment: Segment, bias: number, name: string): void {
  const { user, abi, machine } = kernel;
  const { flags, offset, bytes, size } = segment;
  const address = Number(segment.address) + bias;
  const code = flags & PF.X ? PROT.EXEC | abi.codeProtection(machine, elf) : 0;
  const protection = code | (flags & PF.R ? PROT.READ : 0) | (flags & PF.W ? PROT.WRITE : 0);
  const [start, end] = [pageDown(address), pageUp(address + Number(size))];
  const fileEnd = bytes.length > 0 ? pageUp(address + bytes.length) : start;
  user.space.replace(start, end, [
    { start, end: fileEnd, protection, name, offset: pageDown(offset) },
    { start: fileEnd, end, protection },
  ]);
  // Whole pages of the file are mapped, unless zeros must follow.
  const last = size > bytes.length ? offset + bytes.length : pageUp(offset + bytes.length);
  if (bytes.length > 0) user.memory.writeBytes(BigInt(start), elf.bytes.subarray(pageDown(offset), last));
}

/** Gives what was added to its addresses, and where it ends. */
function mapImage(kernel: Kernel, elf: Elf, path: string, base?: number): { bias: number; end: number } {
  const segments = loadable(kernel, elf);
  const low = segments.reduce((least, { address }) => Math.min(least, pageDown(Number(address))), Infinity);
  const high = segments.reduce(
    (most, { address, size }) => Math.max(most, pageUp(Number(address + size))),
    0,
  );
  const room = (): number => findRoom(kernel, high + IMAGE_ALIGNMENT, base);
  const bias = elf.type === 'shared' ? Math.ceil(room() / IMAGE_ALIGNMENT) * IMAGE_ALIGNMENT : 0;
  if (kernel.user.space.within(low + bias, high + bias).length > 0)
    elf.damaged('it would lie over the stack or another file');
  for (const segment of segments) mapSegment(kernel, elf, segment, bias, path);
  kernel.elfFiles.set(path, elf);
  kernel.task.images = [...kernel.task.images, { path, bias: BigInt(bias) }];
  return { bias, end: high + bias };
}

function readLoader({ world, task, machine }: Kernel, elf: Elf, path: string): Elf {
  const name = fromGuestText(path);
  try {
    const handle = world.open(path, { read: true });
    const size = Number(world.status(handle).size);
    if (size > machine.limits.file) throw limitError('file', machine.limits.file, `${name} is too large`);
    const loader = readElf(world.read(handle, size, 0), name);
    world.close(handle);
    if (loader.architecture !== elf.architecture)
      loader.damaged(`it is not for the architecture of ${elf.name}`);
    return loader;
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
    const usual = elf.architecture === 'arm' ? '/usr/arm-linux-gnueabihf' : '/usr/aarch64-linux-gnu';
    const where = task.identity.hasSysroot ? 'is not in the sysroot' : 'needs a sysroot';
    throw new AslError('input', `${elf.name} is dynamically linked, and its loader ${name} ${where}`, {
      advice: `name the folder that holds its libraries, as in --sysroot ${usual}, or link it with -static`,
    });
  }
}

function programHeadersAddress({ segments, programHeaders: { offset } }: Elf): bigint {
  const holder = segments.find(
    (each) => each.type === PT.LOAD && each.offset <= offset && offset < each.offset + each.bytes.length,
  );
  return holder ? holder.address + BigInt(offset - holder.offset) : 0n;
}

/** Gives the stack pointer. */
function fillStack(kernel: Kernel, { elf, args, env }: Invocation, bias: bigint, loaderBias: number): number {
  const { user, abi, task, world, machine } = kernel;
  let top = abi.layout.stack - user.wordSize;
  const push = (bytes: Uint8Array): number => {
    if (abi.layout.stack - (top -= bytes.length) > STACK_SIZE / 4)
      throw new AslError('input', `the arguments and the environment take more than ${STACK_SIZE / 4} bytes`);
    user.write(top, bytes);
    return top;
  };
  const pushAll = (texts: readonly string[]): number[] =>
    texts
      .toReversed()
      .map((text) => push(bytesOfText(`${toGuestText(text)}\0`)))
      .reverse();
  const { platform, hwcap, hwcap2 } = abi.capabilities(machine);
  const [fileName] = pushAll([elf.name]);
  const environment = pushAll(Object.entries(env).map(([name, value]) => `${name}=${value}`));
  const argumentList = pushAll(args);
  const { uid, gid } = task.identity;
  const auxiliary = [
    ...[
      AT.HWCAP,
      hwcap,
      AT.PAGESZ,
      PAGE,
      AT.CLKTCK,
      TICKS_PER_SECOND,
      AT.PHDR,
      programHeadersAddress(elf) + bias,
    ],
    ...[
      AT.PHENT,
      elf.programHeaders.entrySize,
      AT.PHNUM,
      elf.programHeaders.count,
      AT.BASE,
      loaderBias,
      AT.FLAGS,
      0,
    ],
    ...[AT.ENTRY, elf.entry + bias, AT.UID, uid, AT.EUID, uid, AT.GID, gid, AT.EGID, gid, AT.SECURE, 0],
    ...[
      AT.RANDOM,
      push(world.random(16)),
      AT.HWCAP2,
      hwcap2,
      AT.EXECFN,
      fileName,
      AT.PLATFORM,
      ...pushAll([platform]),
      0,
      0,
    ],
  ];
  const words = [args.length, ...argumentList, 0, ...environment, 0, ...auxiliary];
  const stack = Math.floor((top - words.length * user.wordSize) / 16) * 16;
  user.put(stack, words);
  const auxiliarySize = auxiliary.length * user.wordSize;
  task.started.auxiliary = user.read(stack + words.length * user.wordSize - auxiliarySize, auxiliarySize);
  task.started.commandLine = args.map((text) => `${toGuestText(text)}\0`).join('');
  return stack;
}

function mapStackAndTrampoline({ user, abi, task }: Kernel, elf: Elf): void {
  const { stack, mappings } = abi.layout;
  const runsCode = elf.segments.some(({ type, flags }) => type === PT.GNU_STACK && flags & PF.X);
  user.map({
    start: stack - STACK_SIZE,
    end: stack,
    protection: READ_WRITE | (runsCode ? PROT.EXEC : 0),
    name: '[stack]',
  });
  user.map({ start: mappings, end: mappings + PAGE, protection: PROT.READ | PROT.EXEC, name: '[sigpage]' });
  user.memory.writeBytes(BigInt(mappings), abi.trampoline);
  task.trampoline = mappings;
}

export function exec(kernel: Kernel, invocation: Invocation): void {
  const { task, abi } = kernel;
  const { elf } = invocation;
  if (elf.type === 'object')
    throw new AslError('input', `${elf.name} is an object file, not a program`, {
      advice: `link it, or call one of its functions with: asl run ${elf.name} --call SYMBOL`,
    });
  if (elf.type === 'shared' && elf.entry === 0n)
    throw new AslError('input', `${elf.name} is a library, and has no entry point`, {
      advice: `call one of its functions with: asl run ${elf.name} --call SYMBOL`,
    });
  task.started.program = programPath(task.cwd, elf.name);
  task.name = task.started.program.split('/').at(-1)!.slice(0, 15);
  mapStackAndTrampoline(kernel, elf);
  try {
    const { bias, end } = mapImage(kernel, elf, task.started.program, abi.layout.program);
    task.heap.start = task.heap.end = end;
    const path = elf.interpreter === undefined ? undefined : toGuestText(elf.interpreter);
    const loader = path === undefined ? undefined : readLoader(kernel, elf, path);
    const loaderBias = loader ? mapImage(kernel, loader, path!).bias : 0;
    const entry = loader ? loader.entry + BigInt(loaderBias) : elf.entry + BigInt(bias);
    abi.start(kernel, entry, fillStack(kernel, invocation, BigInt(bias), loaderBias));
  } catch (error) {
    if (error instanceof SystemError) elf.damaged("its segments do not fit in a process's addresses");
    throw error;
  }
}
