import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/** A loopback server that keeps what it is sent. Set `answer` to change its reply, or to hang by not ending it. */
export async function startReceiver() {
  const server = createServer(async (request, response) => {
    const raw = await text(request).catch(() => null);
    if (raw === null) return;
    const call = {
      path: request.url,
      headers: request.headers,
      raw,
      body: raw && JSON.parse(raw),
      time: Date.now(),
    };
    receiver.calls.push(call);
    receiver.answer(response, call);
  });
  let port = 0;
  const receiver = {
    url: '',
    calls: [],
    answer: (response) => void response.end('ok'),
    bodies: () => receiver.calls.map(({ body }) => body),
    /** On the same port as before. */
    async start() {
      await once(server.listen(port, '127.0.0.1'), 'listening');
      port = server.address().port;
      receiver.url = `http://127.0.0.1:${port}`;
    },
    async stop() {
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };
  await receiver.start();
  return receiver;
}
