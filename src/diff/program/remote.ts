/** The packets of gdb's remote serial protocol. */
import { latin1 } from '../../host/bytes.js';
import { connect, type Socket } from '../../host/sockets.js';
import { AslError } from '../../parser/diagnostic.js';
import type { Breakdown } from '../models/link.js';

const LONGEST_PACKET = 1 << 22;
const RETRY_MS = 50;

/** The stub has gone, gone silent, or said what the protocol does not allow. */
export class StubFailure extends Error {
  constructor(
    readonly breakdown: Breakdown,
    message: string,
  ) {
    super(message);
  }
}

function checksum(text: string): string {
  let sum = 0;
  for (let i = 0; i < text.length; i++) sum += text.charCodeAt(i);
  return (sum & 0xff).toString(16).padStart(2, '0');
}

export const framed = (text: string): string => `$${text}#${checksum(text)}`;

/** Undoes run lengths, in which `0* ` is four zeros, and then escapes. */
export function expanded(body: string): string {
  if (!/[*}]/.test(body)) return body;
  let last = '';
  return body
    .replace(/\*([^])|[^*]+/g, (text, count?: string) =>
      count === undefined
        ? ((last = text.at(-1)!), text)
        : last.repeat(Math.max(0, count.charCodeAt(0) - 29)),
    )
    .replace(/\}([^])/g, (_, escaped: string) => String.fromCharCode(escaped.charCodeAt(0) ^ 0x20));
}

/** `HOST:PORT`, `:PORT` or `PORT`, which are on this machine, or else the path of a socket. */
function targetOf(address: string): { host: string; port: number } | { path: string } {
  const [, host, port] = /^(?:\[?([^/\\]*?)\]?:)?(\d+)$/.exec(address) ?? [];
  if (port === undefined ? address === '' : +port < 1 || +port > 65535)
    throw new AslError('input', `--gdb cannot be '${address}'`, {
      advice: 'give HOST:PORT, or the path of a socket',
    });
  return port === undefined ? { path: address } : { host: host || 'localhost', port: +port };
}

export class Remote {
  private received = '';
  private ended = false;
  private wake = (): void => {};
  private acknowledges = true;
  /** An acknowledgement goes with the next request, which halves the writes. */
  private owed = '';

  private constructor(
    private readonly socket: Socket,
    private readonly timeout: number,
  ) {
    socket.setNoDelay(true);
    socket.on('data', (bytes: Uint8Array) => ((this.received += latin1(bytes)), this.wake()));
    socket.on('error', () => {}); // It closes next.
    socket.on('close', () => ((this.ended = true), this.wake()));
  }

  /** A stub that is still starting gets `timeout` seconds to listen, for as long as `mayYetListen`. */
  static async open(address: string, timeout: number, mayYetListen: () => boolean): Promise<Remote> {
    const target = targetOf(address);
    for (const deadline = Date.now() + 1000 * timeout; ;) {
      const socket = connect({ ...target, timeout: 1000 * timeout });
      const error = await new Promise<NodeJS.ErrnoException | undefined>((resolve) => {
        socket.once('connect', () => resolve(undefined)).once('error', resolve);
        socket.once('timeout', () => resolve(new Error('it does not answer')));
      });
      if (!error) return new Remote(socket.setTimeout(0), timeout);
      socket.destroy();
      const isEarly = error.code === 'ENOENT' || error.code === 'ECONNREFUSED';
      if (!isEarly || Date.now() > deadline || !mayYetListen()) {
        const why = isEarly ? 'nothing listens there' : error.message;
        throw new AslError('input', `cannot reach a gdb stub at ${address}: ${why}`);
      }
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }

  /** With `patient`, the program runs, and may take as long as it likes. */
  async request(text: string, patient = false): Promise<string> {
    this.socket.write(this.owed + framed(text), 'latin1');
    this.owed = '';
    for (;;) {
      const reply = await this.packet(patient);
      // What the program prints on the stub's console comes before the reply.
      if (!/^O([0-9a-f]{2})+$/i.test(reply)) return reply;
      this.acknowledge();
    }
  }

  async stopAcknowledging(): Promise<void> {
    this.acknowledges = (await this.request('QStartNoAckMode')) !== 'OK';
  }

  acknowledge(): void {
    if (this.owed && !this.ended) this.socket.write(this.owed);
    this.owed = '';
  }

  close(): void {
    this.socket.destroy();
  }

  private async packet(patient: boolean): Promise<string> {
    for (;;) {
      const start = this.received.indexOf('$');
      const end = start < 0 ? -1 : this.received.indexOf('#', start);
      if (end >= 0 && end + 3 <= this.received.length) {
        const [body, sum] = [this.received.slice(start + 1, end), this.received.slice(end + 1, end + 3)];
        this.received = this.received.slice(end + 3);
        if (this.acknowledges && sum.toLowerCase() !== checksum(body))
          throw new StubFailure('nonsense', 'the stub sent a packet with the wrong checksum');
        if (this.acknowledges) this.owed = '+';
        return expanded(body);
      }
      if (this.ended) throw new StubFailure('crash', 'the stub dropped the connection');
      if (this.received.length > LONGEST_PACKET)
        throw new StubFailure('nonsense', 'the stub sent an endless packet');
      await this.more(patient);
    }
  }

  private more(patient: boolean): Promise<void> {
    return new Promise((resolve, reject) => {
      const giveUp = (): void => reject(new StubFailure('hang', 'the stub gave no answer in time'));
      // Waiting one more turn lets an answer be read that came while this thread was busy.
      const timer = patient
        ? undefined
        : setTimeout(() => setImmediate(giveUp), Math.min(1000 * this.timeout, 2 ** 31 - 1));
      this.wake = () => (clearTimeout(timer), resolve());
    });
  }
}
