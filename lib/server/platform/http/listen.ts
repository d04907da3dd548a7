import { IncomingMessage, type RequestListener, type Server, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { errorCode } from '../db/errors';
import type { Settings } from '../settings';
import { StartupError } from '../startup-error';

/** Longer than a proxy keeps an idle connection, so that it never reuses one that we are closing. */
const KEEP_ALIVE_MS = 75_000;
const LONGEST_DRAIN_MS = 15_000;

export type UpgradeListener = (request: IncomingMessage, socket: Duplex, head: Buffer) => void;

const asksToUpgrade = Symbol('asksToUpgrade');

/**
 * Once a server takes upgrades, Node hands it every request that offers one. Java's client offers HTTP/2 on an ordinary
 * POST, which must go on being answered as one.
 */
class Incoming extends IncomingMessage {
  declare [asksToUpgrade]?: boolean;

  get upgrade(): boolean {
    return Boolean(this[asksToUpgrade]) && this.headers.upgrade?.toLowerCase() === 'websocket';
  }

  set upgrade(asks: boolean) {
    this[asksToUpgrade] = asks;
  }
}

export interface Listener {
  url: string;
  /** Until this is called, every request gets 503. */
  serve(listener: RequestListener, onUpgrade: UpgradeListener): void;
  /** Takes no new requests, and resolves once those in hand are answered. */
  drain(): Promise<void>;
}

function explain(error: unknown, { host, port }: Settings): StartupError {
  const reasons: Record<string, string> = {
    EADDRINUSE: `Port ${port} is already in use; stop the program that has it, or set PORT to another.`,
    EACCES: `This user may not listen on port ${port}; set PORT to 1024 or above.`,
  };
  return new StartupError(
    reasons[errorCode(error)] ?? `HOST is ${host}, which is not an address of this machine.`,
  );
}

function drain(server: Server, upgraded: Set<Duplex>): Promise<void> {
  return new Promise((resolve) => {
    const closeIdle = setInterval(() => server.closeIdleConnections(), 20);
    const giveUp = setTimeout(() => {
      server.closeAllConnections();
      for (const socket of upgraded) socket.destroy();
    }, LONGEST_DRAIN_MS);
    server.close(() => {
      clearInterval(closeIdle);
      clearTimeout(giveUp);
      resolve();
    });
  });
}

/** Takes the port first, so that a taken one is reported before the database is started for nothing. */
export async function listen(settings: Settings): Promise<Listener> {
  const notReady: RequestListener = (_request, response) => {
    const headers = { 'retry-after': '1', 'content-type': 'application/problem+json', connection: 'close' };
    const detail = 'The server is starting or stopping. Try again in a moment.';
    response
      .writeHead(503, headers)
      .end(JSON.stringify({ type: 'about:blank', title: 'Service Unavailable', status: 503, detail }));
  };
  let current = notReady;
  const upgraded = new Set<Duplex>();
  const server = createServer(
    { keepAliveTimeout: KEEP_ALIVE_MS, IncomingMessage: Incoming },
    (request, response) => current(request, response),
  );
  await new Promise<void>((resolve, reject) => {
    server.once('error', (error) => reject(explain(error, settings)));
    server.listen(settings.port, settings.host, resolve);
  });
  const isEverywhere = settings.host === '0.0.0.0' || settings.host === '::';
  const host = isEverywhere
    ? 'localhost'
    : settings.host.includes(':')
      ? `[${settings.host}]`
      : settings.host;
  return {
    url: `http://${host}:${(server.address() as AddressInfo).port}`,
    serve(listener, onUpgrade) {
      current = listener;
      server.on('upgrade', (request, socket, head) => {
        upgraded.add(socket);
        socket.on('error', () => socket.destroy()).once('close', () => upgraded.delete(socket));
        onUpgrade(request, socket, head);
      });
    },
    drain: () => {
      current = notReady;
      return drain(server, upgraded);
    },
  };
}
