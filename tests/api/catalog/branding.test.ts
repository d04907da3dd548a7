import { afterAll, beforeAll, expect, test } from 'vitest';
import { mailMessage } from '@/lib/server/outgoing/mail/mailer';
import { enqueue } from '@/lib/server/outgoing/outbox/enqueue';
import { png } from '../../support/png';
import { startSmtp } from '../../support/smtp';
import { clientFor } from '../support/client';
import { ADMIN, TestServer } from '../support/server';

const DEFAULTS = { name: 'Hereabouts', accentColor: '#4f52d9', logo: null };
const NAME = `A&B: "$&" </title><b>`;
const [logo, icon] = [png(400, 100), png(512, 512)];
const CHOSEN = {
  name: NAME,
  accentColor: '#FFD400',
  logo: { png: logo.toString('base64') },
  icon: icon.toString('base64'),
};

let server, smtp, admin;
beforeAll(async () => {
  smtp = await startSmtp();
  server = await new TestServer(smtp.env).start();
  admin = await server.admin();
});
afterAll(async () => {
  await server.stop();
  await smtp.stop();
});

const bytesAt = async (path: string) => Buffer.from(await (await fetch(server.url + path)).arrayBuffer());

test('a change reaches the pages, manifests and icons of every server, is audited, and can be taken back', async () => {
  const other = await new TestServer({ DATABASE_URL: server.env.DATABASE_URL }).start();
  const paths = ['/sign-in', '/phone.webmanifest', '/logo.svg', '/icons/phone-192.png'];
  const before = await Promise.all(paths.map(bytesAt));
  const etag = (await fetch(`${server.url}/phone`)).headers.get('etag');
  expect(await admin.get('/branding')).toEqual(DEFAULTS);

  const saved = await admin.patch('/branding', CHOSEN);
  expect(saved).toMatchObject({
    accentColor: '#ffd400',
    logo: { width: 400, height: 100, backdrop: 'light' },
  });
  await expect.poll(() => clientFor(other.url).get('/api/v1/branding')).toEqual(saved);
  await other.stop();
  await server.restart();
  expect(await bytesAt(saved.logo.url)).toEqual(logo);
  expect(await bytesAt('/icons/phone-192.png')).toEqual(icon);
  expect(JSON.parse(String(await bytesAt('/phone.webmanifest')))).toMatchObject({
    name: NAME,
    scope: '/phone',
  });
  const page = await (await fetch(`${server.url}/phone`, { headers: { 'if-none-match': etag } })).text();
  expect(page).toContain('<title>A&#38;B: &#34;$&#38;&#34; &#60;/title&#62;&#60;b&#62;</title>');
  expect(page).toContain('--mantine-color-accent-4:#ffd400');
  expect(page).not.toContain('</title><b>');
  const { totpURI } = await clientFor(server.url, admin.headers).post('/api/auth/two-factor/enable', ADMIN);
  expect(new URL(totpURI).searchParams.get('issuer')).toBe(NAME.replace(':', ''));

  expect(await admin.patch('/branding', { name: 'Quay' })).toEqual({ ...saved, name: 'Quay' });
  const { items } = await admin.get('/server-audit?kind=branding');
  expect(items).toMatchObject([
    { actorName: ADMIN.name, before: { name: NAME }, after: { name: 'Quay' } },
    { before: DEFAULTS, after: { logo: expect.stringContaining('400 × 100') } },
  ]);
  expect(await admin.patch('/branding', { name: null, accentColor: null, logo: null })).toEqual(DEFAULTS);
  expect(await Promise.all(paths.map(bytesAt))).toEqual(before);
});

test('bad input is refused by its field, and changes nothing', async () => {
  const before = await admin.get('/branding');
  const file = (bytes: Buffer) => ({ logo: { png: bytes.toString('base64') } });
  const cases = [
    [{ name: 'Quay\r\nBcc: other@example.com' }, 400, 'name: A name must be one line'],
    [{ name: ' ' }, 400, 'name: Enter a name'],
    [{ accentColor: 'red;}' }, 400, 'accentColor: Enter a colour'],
    [
      file(Buffer.from('<svg xmlns="http://www.w3.org/2000/svg"><script>1</script></svg>')),
      400,
      'not a whole PNG',
    ],
    [file(logo.subarray(0, -5)), 400, 'not a whole PNG'],
    [file(png(2_049, 1)), 400, 'at most 2048 pixels'],
    [file(Buffer.alloc(2 ** 20 + 1)), 413, 'at most 1 MB'],
    [{ icon: logo.toString('base64') }, 400, '512 pixels square'],
  ] as const;
  for (const [patch, status, detail] of cases) {
    const reply = await admin.send('PATCH', '/branding', { name: 'Refused', ...patch });
    expect([reply.status, reply.body.detail]).toEqual([status, expect.stringContaining(detail)]);
  }
  expect(await admin.get('/branding')).toEqual(before);
});

test('every mail carries the name, logo and colour, and text stays text', async () => {
  const app = await server.createApp();
  await admin.patch('/branding', CHOSEN);
  const text = `<i>Hall B</i> https://elsewhere.example/\n\nOpen: ${server.url}/alerts?a=1&b=2`;
  await enqueue(server.parts.db, app.id, [mailMessage({ to: 'staff@example.com', subject: 'Full', text })]);
  await expect.poll(() => smtp.mails).toHaveLength(1);
  const raw = smtp.mails[0].raw.replaceAll('=\r\n', '').replaceAll('=3D', '=');
  expect(raw).toContain(String.raw`From: "A&B: \"$&\" </title><b>" <places@example.com>`);
  expect(raw).toContain('Content-ID: <logo@branding>');
  const html = raw.slice(raw.indexOf('text/html'));
  expect(html).toContain('<p>&#60;i&#62;Hall B&#60;/i&#62; https://elsewhere.example/</p>');
  expect(html).toMatch(/<a style="color:#\w{6}" href="[^"]+\/alerts\?a=1&#38;b=2">/);
  expect(html).not.toContain('<b>');
});
