/** The playground is one static file. This writes it out, or serves it to this machine alone. */
import { spawn } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { fileError } from '../host/files.js';
import { packageText } from '../host/package-files.js';
import { AslError } from '../parser/diagnostic.js';
import { standalonePage } from '../step/trace/standalone.js';
import { note, print } from './output.js';

interface PlaygroundFlags {
  out?: string;
  port?: string;
  open: boolean;
}

const LOOPBACK = '127.0.0.1';
/** A browser remembers files for one address, so the port stays the same from run to run. */
const USUAL_PORT = 8264;

function playgroundHtml(): string {
  return standalonePage({
    template: packageText('assets/playground/page.html'),
    style: packageText('assets/playground/page.css'),
    script: packageText('dist/playground/page.js'),
    data: { engine: packageText('dist/playground/engine.js') },
    morePolicy: "worker-src blob:; img-src data:; base-uri 'none'; form-action 'none'",
  });
}

function write(folder: string): void {
  const files = {
    'index.html': playgroundHtml(),
    'licenses.txt': packageText('dist/playground/licenses.txt'),
  };
  try {
    mkdirSync(folder, { recursive: true });
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  } catch (error) {
    throw fileError('write to', folder, error);
  }
  print(`wrote ${join(folder, 'index.html')}; open it in a browser, or put it on any web server`);
}

function listen(server: Server, port: number): Promise<NodeJS.ErrnoException | undefined> {
  return new Promise((resolve) =>
    server.once('error', resolve).listen(port, LOOPBACK, () => resolve(undefined)),
  );
}

function openBrowser(url: string): void {
  const command =
    process.platform === 'darwin' ? 'open' : process.platform === 'win32' ? 'explorer' : 'xdg-open';
  // With no browser to start, the address has been printed all the same.
  spawn(command, [url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}

export async function playground({ out, port, open }: PlaygroundFlags): Promise<void> {
  if (out !== undefined) return write(out);
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 65536))
    throw new AslError('input', `--port takes a number from 0 to 65535, not '${port}'`);
  const html = playgroundHtml();
  const server = createServer(({ url = '' }, response) => {
    if (!/^\/(index\.html)?(\?|$)/.test(url)) return void response.writeHead(404).end();
    response
      .writeHead(200, { 'Content-Type': 'text/html; charset=utf-8', 'Cache-Control': 'no-cache' })
      .end(html);
  });
  let failure = await listen(server, Number(port ?? USUAL_PORT));
  if (failure && port === undefined) {
    note(
      `port ${USUAL_PORT} is taken, so another is used, where the browser will not have the files that you loaded before`,
    );
    failure = await listen(server, 0);
  }
  if (failure) {
    const cause = failure.code === 'EADDRINUSE' ? 'it is in use' : failure.message;
    throw new AslError('input', `cannot serve on port ${port ?? 0}: ${cause}`, {
      advice: 'give another with --port',
    });
  }
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  print(`The playground is at ${url} until you press Ctrl-C.`);
  if (open && process.stdout.isTTY) openBrowser(url);
}
