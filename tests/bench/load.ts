import { once } from 'node:events';
import net from 'node:net';
import WebSocket from 'ws';

/**
 * One kept-alive connection that only finds where each reply ends, so that the load costs little of the machine.
 * `send` gives the reply's first chunk, head and all.
 */
export async function openConnection(url: string) {
  const { hostname, port } = new URL(url);
  const socket = net.connect({ host: hostname, port: Number(port), noDelay: true });
  await once(socket, 'connect');
  let [pending, first, remaining] = [null, null, 0];
  socket.on('error', (error) => pending?.reject(error));
  socket.on('data', (chunk) => {
    if (remaining === 0) {
      const bodyAt = chunk.indexOf('\r\n\r\n') + 4;
      const head = chunk.toString('latin1', 0, bodyAt);
      if (!/^HTTP\/1.1 (200|304)/.test(head)) return pending.reject(new Error(chunk.toString()));
      first = chunk;
      remaining = bodyAt + Number(/content-length: (\d+)/i.exec(head)?.[1] ?? 0);
    }
    remaining -= chunk.length;
    if (remaining === 0) pending.resolve(first);
  });
  return {
    send: (request: Buffer) =>
      new Promise<Buffer>((resolve, reject) => {
        pending = { resolve, reject };
        socket.write(request);
      }),
    close: () => socket.destroy(),
  };
}

/** With a body it is a POST. */
export function rawRequest(url: string, token: string, json?: object, more = '') {
  const { host, pathname, search } = new URL(url);
  const head = `${json ? 'POST' : 'GET'} ${pathname}${search} HTTP/1.1\r\nhost: ${host}\r\nauthorization: Bearer ${token}\r\n${more}`;
  if (!json) return Buffer.from(`${head}\r\n`);
  const body = JSON.stringify(json);
  return Buffer.from(
    `${head}content-type: application/json\r\ncontent-length: ${body.length}\r\n\r\n${body}`,
  );
}

export const positionsRequest = (app, positions: unknown[]) =>
  rawRequest(`${app.base}/positions`, app.secretKey, { positions });

/** A gateway's one socket, as something to measure. Each of its "connections" is a message in flight. */
export function overSocket(app) {
  const waiting = new Map();
  let [opening, lastId] = [null, 0];
  async function connect() {
    const socket = new WebSocket(`${app.base}/positions`, { headers: app.headers });
    socket.on('message', (data) => {
      const { id, status } = JSON.parse(data);
      waiting.get(id)[status === 200 ? 'resolve' : 'reject'](data);
      waiting.delete(id);
    });
    await once(socket, 'open');
    return socket;
  }
  return {
    prepare: (positions) => [++lastId, JSON.stringify({ id: lastId, positions })],
    async open() {
      const socket = await (opening ??= connect());
      return {
        send: ([id, text]) =>
          new Promise((resolve, reject) => {
            waiting.set(id, { resolve, reject });
            socket.send(text);
          }),
        close() {
          opening = null;
          socket.close();
        },
      };
    },
  };
}

/** Sends the prepared requests, each connection taking the next as it finishes one, then waits for `finish`. Gives requests a second. */
export async function drive(open, connectionCount: number, requests: unknown[], finish?) {
  const connections = await Promise.all(Array.from({ length: connectionCount }, open));
  let next = 0;
  const start = performance.now();
  await Promise.all(
    connections.map(async (connection) => {
      while (next < requests.length) await connection.send(requests[next++]);
    }),
  );
  await finish?.();
  const seconds = (performance.now() - start) / 1_000;
  await Promise.all(connections.map((connection) => connection.close()));
  return requests.length / seconds;
}
