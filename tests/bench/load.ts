import { once } from 'node:events';
import net from 'node:net';

/** One kept-alive connection that only finds where each reply ends, so that the load costs little of the machine. */
export async function openConnection(url: string) {
  const { hostname, port } = new URL(url);
  const socket = net.connect({ host: hostname, port: Number(port), noDelay: true });
  await once(socket, 'connect');
  let pending;
  let remaining = 0;
  socket.on('error', (error) => pending?.reject(error));
  socket.on('data', (chunk) => {
    if (remaining === 0) {
      const bodyAt = chunk.indexOf('\r\n\r\n') + 4;
      const head = chunk.toString('latin1', 0, bodyAt);
      if (!head.startsWith('HTTP/1.1 200')) return pending.reject(new Error(chunk.toString()));
      remaining = bodyAt + Number(/content-length: (\d+)/i.exec(head)[1]);
    }
    remaining -= chunk.length;
    if (remaining === 0) pending.resolve();
  });
  return {
    send: (request: Buffer) =>
      new Promise((resolve, reject) => {
        pending = { resolve, reject };
        socket.write(request);
      }),
    close: () => socket.destroy(),
  };
}

export function positionsRequest(app, positions: unknown[]) {
  const body = JSON.stringify({ positions });
  const { host, pathname } = new URL(`${app.base}/positions`);
  const head = `POST ${pathname} HTTP/1.1\r\nhost: ${host}\r\nauthorization: ${app.headers.authorization}\r\n`;
  return Buffer.from(
    `${head}content-type: application/json\r\ncontent-length: ${body.length}\r\n\r\n${body}`,
  );
}

/** Sends the prepared requests, each connection taking the next as it finishes one. Gives requests a second. */
export async function drive(open, connectionCount: number, requests: unknown[]) {
  const connections = await Promise.all(Array.from({ length: connectionCount }, open));
  let next = 0;
  const start = performance.now();
  await Promise.all(
    connections.map(async (connection) => {
      while (next < requests.length) await connection.send(requests[next++]);
    }),
  );
  const seconds = (performance.now() - start) / 1_000;
  await Promise.all(connections.map((connection) => connection.close()));
  return requests.length / seconds;
}
