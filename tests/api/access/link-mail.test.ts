import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { startSmtp } from '../../support/smtp';
import { clientFor } from '../support/client';
import { ADMIN, TestServer } from '../support/server';

const PUBLIC_URL = 'http://places.localhost';
const WAIT = { timeout: 30_000 };

let server: TestServer, smtp, admin, anyone;

beforeAll(async () => {
  smtp = await startSmtp();
  // The provider is never asked here: it only has to be set.
  const oidc = {
    OIDC_ISSUER: smtp.env.SMTP_URL.replace('smtp', 'http'),
    OIDC_CLIENT_ID: 'a',
    OIDC_CLIENT_SECRET: 'b',
  };
  server = await new TestServer({ ...smtp.env, ...oidc, PUBLIC_URL }).start();
  [admin, anyone] = [await server.admin(), clientFor(`${server.url}/api/v1`)];
});
afterAll(async () => {
  await server.stop();
  await smtp.stop();
});

const mailsTo = (address: string) => smtp.mails.filter(({ to }) => to === address);
const mailOf = async ({ id }) => (await admin.get(`/invitations/${id}`)).mail;
const invite = (email: string) => admin.post('/invitations', { email, role: 'operator' });
const tokenIn = (text: string) => text.split(`${PUBLIC_URL}/join?token=`)[1].split('\n')[0];
const statusOf = async (token: string) => (await anyone.send('POST', '/invitations/check', { token })).status;
const forget = (email: string) => anyone.send('POST', '/forgotten-password', { email });

test('an invitation is mailed while its link works, says how that went, and shows in no log', async () => {
  const app = await server.createApp();
  smtp.refusals.set('gone@example.com', 550).set('busy@example.com', 451);
  // However slow the machine, no retry gets through before the link is withdrawn.
  vi.spyOn(smtp.refusals, 'delete').mockReturnValue(false);
  const [good, gone, busy] = await Promise.all(
    ['new', 'gone', 'busy'].map((name) => invite(`${name}@example.com`)),
  );
  expect(good.mail).toEqual({ status: 'queued', problem: null });
  await expect
    .poll(() => mailOf(busy), WAIT)
    .toEqual({ status: 'queued', problem: expect.stringContaining('451') });

  const [queued] = await server.sql(
    `select id, app_id from webhook_messages where payload ->> 'linkId' = $1`,
    [busy.id],
  );
  const logs = [
    `/apps/${app.id}/webhooks/messages`,
    `/apps/${app.id}/audit`,
    '/server-audit',
    '/invitations',
  ];
  for (const path of logs) expect(JSON.stringify(await admin.get(path))).not.toContain('token');
  expect((await admin.send('GET', `/apps/${queued.app_id}/webhooks/messages`)).status).toBe(404);
  expect((await app.send('POST', `/webhooks/messages/${queued.id}/resend`)).body.detail).toMatch(
    /no such message/,
  );

  await admin.delete(`/invitations/${busy.id}`);
  await expect.poll(() => server.sql('select from webhook_messages'), WAIT).toEqual([]);
  expect(await mailOf(good)).toEqual({ status: 'sent', problem: null });
  expect(await mailOf(gone)).toEqual({ status: 'failed', problem: expect.stringContaining('550') });
  expect(smtp.mails).toMatchObject([{ to: 'new@example.com', subject: 'You are invited to Hereabouts' }]);
  expect(smtp.mails[0].text).toContain(
    `Admin has invited you to Hereabouts, with the role Operator. Join here:\n\n${good.url}\n`,
  );
  expect(await statusOf(tokenIn(gone.url))).toBe(200);
});

test('a forgotten password is reset by a link that works once, and the asking tells a stranger nothing', async () => {
  const person = { email: 'pat@example.com', name: 'Pat', password: ADMIN.password };
  await anyone.post('/invitations/accept', { ...person, token: tokenIn((await invite(person.email)).url) });
  const signedIn = clientFor(`${server.url}/api/v1`, { cookie: await server.signIn(person) });
  const byAdmin = await admin.post(`/people/${(await signedIn.get('/account')).id}/reset-link`);
  await server.sql(`insert into users (id, name, email) values ('sso', 'Sam', 'sam@example.com')`);

  const addresses = [person.email, 'sam@example.com', 'nobody@example.com'];
  const answers = async () =>
    (await Promise.all(addresses.map(forget))).map(({ status, body }) => [status, body]);
  const links = () =>
    mailsTo(person.email)
      .filter(({ text }) => text.includes('Someone asked'))
      .map(({ text }) => tokenIn(text));
  for (const count of [1, 2, 3]) {
    expect(await answers()).toEqual(addresses.map(() => [204, '']));
    await expect.poll(links, WAIT).toHaveLength(count);
  }
  expect((await answers()).map(([status]) => status)).toEqual([429, 429, 429]);
  expect([...mailsTo(addresses[1]), ...mailsTo(addresses[2])]).toEqual([]);
  expect(mailsTo(person.email).some(({ text }) => text.includes(byAdmin.url))).toBe(true);

  const [older, , token] = links();
  const tokens = [older, token, tokenIn(byAdmin.url)];
  expect(await Promise.all(tokens.map(statusOf))).toEqual([410, 200, 200]);
  const age = (by: string) =>
    server.sql('update invitations set expires_at = expires_at - $1::interval', [by]);
  await age('1 hour');
  expect(await Promise.all(tokens.map(statusOf))).toEqual([410, 410, 200]);
  await age('-1 hour');

  const password = 'a new long password';
  await anyone.post('/invitations/accept', { token, password });
  expect(await Promise.all(tokens.map(statusOf))).toEqual([410, 410, 410]);
  expect((await signedIn.get('/session')).user).toBeNull();
  await server.signIn({ ...person, password });
});
