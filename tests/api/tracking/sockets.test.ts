import { once } from 'node:events';
import http from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import WebSocket from 'ws';
import { campaignFor, circle, position } from '../../support/places';
import { bearer } from '../support/client';
import { useServer } from '../support/server';
import { phoneFor } from './phones/phone';

const server = useServer();

async function appWithCampaign() {
  const app = await server.createApp();
  const zone = await app.post('/zones', { name: 'Shop', fences: [circle()] });
  await app.post('/campaigns', campaignFor([zone.id]));
  return app;
}

async function open(url: string, key: string) {
  const socket = new WebSocket(url, { headers: bearer(key) });
  onTestFinished(() => socket.terminate());
  const replies = [];
  socket.on('message', (data) => replies.push(JSON.parse(data)));
  await once(socket, 'open');
  return { socket, replies };
}

test('a gateway’s messages are applied in order, each answered once stored, and a bad one spoils no other', async () => {
  const app = await appWithCampaign();
  const { socket, replies } = await open(`${app.base}/positions`, app.secretKey);
  const start = Date.now() - 60_000;
  // The key must be looked up again first, which must not shuffle them.
  server.parts.bus.publish('access', {});
  socket.send('{"id":');
  socket.send(JSON.stringify({ id: 'wrong', positions: 5 }));
  for (let id = 0; id < 1_500; id++)
    socket.send(JSON.stringify({ id, positions: [position('a', id === 700 ? 0 : 500, start + id)] }));
  await expect.poll(() => replies.length).toBe(1_502);
  expect(replies.filter(({ status }) => status !== 200)).toMatchObject([
    { id: null, status: 400, body: { detail: expect.stringContaining('not valid JSON') } },
    { id: 'wrong', status: 400, body: { errors: [{ field: 'positions' }] } },
  ]);
  expect(replies.filter(({ body }) => body.actions?.length)).toMatchObject([
    { id: 700, body: { accepted: 1 } },
  ]);
  expect(await app.all('/devices/a/trail')).toHaveLength(1_500);

  const closed = once(socket, 'close');
  await server.restart();
  expect((await closed)[0]).toBe(1001);
});

test('a socket needs a key that may send positions to that app, and ends when the key is revoked', async () => {
  const [app, other, admin] = [await server.createApp(), await server.createApp(), await server.admin()];
  const url = `${app.base}/positions`;
  for (const [address, key, status] of [
    [url, app.readKey, 403],
    [url, other.secretKey, 403],
    [url, 'nonsense', 401],
    [`${app.base}/sdk/a/sync`, app.secretKey, 401],
    [`${app.base}/zones`, app.secretKey, 404],
  ])
    await expect(open(address, key)).rejects.toThrow(String(status));
  const { socket, replies } = await open(url, app.secretKey);
  const { id } = (await admin.all(`/apps/${app.id}/keys`)).find(({ kind }) => kind === 'secret');
  await admin.delete(`/apps/${app.id}/keys/${id}`);
  socket.send(JSON.stringify({ id: 1, positions: [position('a')] }));
  expect([(await once(socket, 'close'))[0], replies]).toMatchObject([1008, [{ id: 1, status: 401 }]]);
});

test('a request that offers to change to HTTP/2, as Java’s client does, is answered as it is', async () => {
  const app = await server.createApp();
  const headers = {
    ...app.headers,
    connection: 'Upgrade, HTTP2-Settings',
    upgrade: 'h2c',
    'http2-settings': '',
  };
  const request = http.request(`${app.base}/positions`, { method: 'POST', headers, agent: false });
  const [response] = await once(request.end(JSON.stringify({ positions: [position('a')] })), 'response');
  expect(JSON.parse((await response.toArray()).join(''))).toMatchObject({ accepted: 1 });
});

test('the SDK syncs over a socket once it is open, and over HTTP when that is lost', async () => {
  const app = await appWithCampaign();
  const sockets = [];
  class Watched extends WebSocket {
    constructor(...options) {
      super(...options);
      sockets.push(this);
    }
  }
  const phone = await phoneFor(server, app, { WebSocket: Watched });
  await phone.goTo(500);
  await expect.poll(() => sockets[0]?.readyState).toBe(WebSocket.OPEN);
  phone.requests.length = 0;
  await phone.goTo(0);
  expect([phone.titles(), phone.requests]).toEqual([['Welcome'], []]);
  sockets[0].terminate();
  expect(await phone.goTo(500)).toBe(true);
  expect(phone.requests).toContain('sync 200');
  expect(await app.all('/events')).toHaveLength(2);
});
