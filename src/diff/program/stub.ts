/** What a gdb stub offers: registers by name, memory, and running. It knows no architecture. */
import { parseXml, XmlElement } from '@rgrove/parse-xml';
import { shown } from '../../cases/state-json.js';
import { bytesToHex, concatBytes, hexToBytes, littleEndianValue } from '../../host/bytes.js';
import { StubFailure, type Remote } from './remote.js';

export type Stop =
  /** `signal` is by gdb's numbering. */
  | { readonly kind: 'stopped' | 'killed'; readonly signal: number }
  | { readonly kind: 'exited'; readonly status: number };

export const SIGNAL = { ILL: 4, TRAP: 5, FPE: 8, BUS: 10, SEGV: 11 };
const USUAL_PACKET = 0x200;
const MOST = { descriptionFiles: 64, objectSize: 1 << 22 };

const isBytes = (reply: string): boolean => reply.length % 2 === 0 && /^[0-9a-f]+$/i.test(reply);

function nonsense(request: string, reply: string): StubFailure {
  return new StubFailure('nonsense', `the stub answered ${shown(reply)} to ${shown(request)}`);
}

export class Stub {
  architecture: string | undefined;
  /** By lower-case name. Where two have one name, the first stands. */
  private readonly numbers = new Map<string, number>();
  private nextNumber = 0;
  private filesRead = 0;
  private hasVCont = false;
  private chunk = USUAL_PACKET / 4;

  constructor(private readonly remote: Remote) {}

  async greet(): Promise<Stop> {
    const supported = await this.remote.request('qSupported:swbreak+;hwbreak+');
    const packet = parseInt(/PacketSize=([0-9a-f]+)/i.exec(supported)?.[1] ?? '', 16);
    if (packet > USUAL_PACKET / 2) this.chunk = (packet >> 1) - 32;
    if (supported.includes('QStartNoAckMode+')) await this.remote.stopAcknowledging();
    this.hasVCont = /^vCont.*;S/.test(await this.remote.request('vCont?'));
    const stop = await this.run('?', false);
    await this.describe('target.xml');
    return stop;
  }

  has(name: string): boolean {
    return this.numbers.has(name);
  }

  /** For a stub that does not describe itself. */
  assume(names: readonly string[]): void {
    if (this.numbers.size === 0) names.forEach((name, number) => this.numbers.set(name, number));
  }

  async allRegisters(): Promise<Uint8Array> {
    // An x is a digit that the stub cannot tell.
    const reply = await this.remote.request('g');
    const digits = reply.replaceAll('x', '0');
    if (!isBytes(digits)) throw nonsense('g', reply);
    return hexToBytes(digits);
  }

  async setAllRegisters(bytes: Uint8Array): Promise<boolean> {
    return (await this.remote.request(`G${bytesToHex(bytes)}`)) === 'OK';
  }

  /** Undefined if the stub has no such register, or will not give it. */
  async registerBytes(name: string): Promise<Uint8Array | undefined> {
    const reply = this.has(name) ? await this.remote.request(`p${this.numbers.get(name)!.toString(16)}`) : '';
    return isBytes(reply) ? hexToBytes(reply) : undefined;
  }

  async register(name: string): Promise<bigint | undefined> {
    const bytes = await this.registerBytes(name);
    return bytes && littleEndianValue(bytes);
  }

  /** Undefined unless all of it can be read. */
  async read(address: bigint, size: number): Promise<Uint8Array | undefined> {
    const pieces: Uint8Array[] = [];
    for (let done = 0; done < size; done += pieces.at(-1)!.length) {
      const place = BigInt.asUintN(64, address + BigInt(done)).toString(16);
      const reply = await this.remote.request(`m${place},${Math.min(this.chunk, size - done).toString(16)}`);
      if (!isBytes(reply)) return undefined;
      pieces.push(hexToBytes(reply));
    }
    return concatBytes(pieces).subarray(0, size);
  }

  async write(address: bigint, bytes: Uint8Array): Promise<boolean> {
    for (let done = 0; done < bytes.length; done += this.chunk) {
      const piece = bytes.subarray(done, done + this.chunk);
      const place = `${(address + BigInt(done)).toString(16)},${piece.length.toString(16)}`;
      if ((await this.remote.request(`M${place}:${bytesToHex(piece)}`)) !== 'OK') return false;
    }
    return true;
  }

  /** With `signal`, that is delivered first. */
  step(signal?: number, patient = false): Promise<Stop> {
    return this.run(
      signal === undefined ? 's' : `${this.hasVCont ? 'vCont;' : ''}S${bytesToHex([signal])}`,
      patient,
    );
  }

  /** Undefined if the stub has no breakpoints. */
  async runTo(address: bigint, instructionSize: number): Promise<Stop | undefined> {
    for (const type of [0, 1]) {
      const point = `${type},${address.toString(16)},${instructionSize}`;
      if ((await this.remote.request(`Z${point}`)) !== 'OK') continue;
      const stop = await this.run('c', true);
      if (stop.kind === 'stopped') await this.remote.request(`z${point}`);
      return stop;
    }
    return undefined;
  }

  /** One of the objects of `qXfer`, a character for each byte; undefined if the stub lacks it. */
  async object(name: string, annex = ''): Promise<string | undefined> {
    for (let text = ''; text.length < MOST.objectSize;) {
      const reply = await this.remote.request(
        `qXfer:${name}:read:${annex}:${text.length.toString(16)},${this.chunk.toString(16)}`,
      );
      if (!/^(m[^]|l)/.test(reply)) break;
      text += reply.slice(1);
      if (reply[0] === 'l') return text;
    }
    return undefined;
  }

  private async run(request: string, patient: boolean): Promise<Stop> {
    const reply = await this.remote.request(request, patient);
    const [, kind, digits] = /^([STWX])([0-9a-f]{1,2})/i.exec(reply) ?? [];
    if (!kind) throw nonsense(request, reply);
    const number = parseInt(digits, 16);
    return kind === 'W'
      ? { kind: 'exited', status: number }
      : { kind: kind === 'X' ? 'killed' : 'stopped', signal: number };
  }

  private async describe(file: string): Promise<void> {
    const isPlain = /^[\w./-]+$/.test(file) && this.filesRead++ < MOST.descriptionFiles;
    const text = isPlain ? await this.object('features', file) : undefined;
    if (text === undefined) return;
    let root: XmlElement;
    try {
      root = parseXml(text).root!;
    } catch {
      throw new StubFailure('nonsense', `the stub's description of its registers, ${file}, is not XML`);
    }
    const elements = (parent: XmlElement): XmlElement[] =>
      parent.children.filter((child) => child instanceof XmlElement);
    for (const element of elements(root).flatMap((each) =>
      each.name === 'feature' ? elements(each) : each,
    )) {
      const { href, name = '', regnum } = element.attributes;
      if (element.name === 'architecture') this.architecture = element.text.trim();
      else if (element.name.endsWith('include')) await this.describe(href ?? '');
      else if (element.name === 'reg') {
        if (/^\d{1,6}$/.test(regnum ?? '')) this.nextNumber = Number(regnum);
        if (!this.has(name.toLowerCase())) this.numbers.set(name.toLowerCase(), this.nextNumber);
        this.nextNumber++;
      }
    }
  }
}
