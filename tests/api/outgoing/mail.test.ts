import { afterAll, beforeAll, expect, test } from 'vitest';
import { mailMessage } from '@/lib/server/outgoing/mail/mailer';
import { enqueue } from '@/lib/server/outgoing/outbox/enqueue';
import { queueWeeklyReports } from '@/lib/server/reports/weekly/send';
import { campaignFor, circle, position } from '../../support/places';
import { startSmtp } from '../../support/smtp';
import { ADMIN, TestServer } from '../support/server';

let server, smtp;
beforeAll(async () => {
  smtp = await startSmtp();
  server = await new TestServer(smtp.env).start();
});
afterAll(async () => {
  await server.stop();
  await smtp.stop();
});

const takeMails = () => smtp.mails.splice(0).map(({ raw }) => raw);

test('an admin’s test says what the mail server answered', async () => {
  const [app, admin] = [await server.createApp(), await server.admin()];
  smtp.refusals.set(ADMIN.email, 550);
  expect((await admin.post(`/apps/${app.id}/mail/test`)).problem).toContain('550');
  expect(await admin.post(`/apps/${app.id}/mail/test`)).toEqual({ to: ADMIN.email, problem: null });
  expect(takeMails()).toEqual([expect.stringContaining('From: places@example.com')]);
});

test('a passing refusal is tried again, a final one is not, and a subject cannot add a header', async () => {
  const app = await server.createApp();
  smtp.refusals.set('busy@example.com', 451).set('gone@example.com', 550);
  const mails = [...smtp.refusals.keys()].map((to) =>
    mailMessage({ to, subject: 'Full\r\nBcc: other@example.com', text: 'Hall B' }),
  );
  await enqueue(server.parts.db, app.id, mails);
  await expect.poll(() => server.sql('select from webhook_messages where app_id = $1', [app.id])).toEqual([]);
  const received = takeMails();
  expect(received).toEqual([expect.stringContaining('To: busy@example.com')]);
  expect(received[0]).not.toMatch(/^Bcc/m);
});

test('the weekly report goes once a week to those who asked and may still read it, whatever the servers do', async () => {
  const [app, admin] = [await server.createApp({ name: 'Shops' }), await server.admin()];
  const zone = await app.post('/zones', { name: 'Shop', fences: [circle()] });
  await app.post('/campaigns', campaignFor([zone.id], { name: '<b>Offer' }));
  await app.post('/positions', { positions: [position('a'), position('b')] });
  const path = `/apps/${app.id}/weekly-report`;
  const mute = await new TestServer({ DATABASE_URL: server.env.DATABASE_URL }).start();
  const refusal = await (await mute.admin()).send('PUT', path, { isOn: true });
  expect([refusal.status, refusal.body.detail]).toEqual([409, expect.stringContaining('SMTP_URL')]);
  await mute.stop();
  expect(await admin.put(path, { isOn: true })).toEqual({ isOn: true, canSend: true });

  const WEEK = 7 * 86_400_000;
  const monday = Math.ceil((Date.now() - 4 * 86_400_000) / WEEK) * WEEK + 4 * 86_400_000 + 8 * 3_600_000;
  const mailsAt = async (now: number) => {
    await Promise.all([1, 2, 3].map(() => queueWeeklyReports(server.parts, now)));
    await expect
      .poll(() => server.sql('select from webhook_messages where app_id = $1', [app.id]))
      .toEqual([]);
    return takeMails().map((mail) => mail.replaceAll('=\r\n', ''));
  };
  // In the small hours of a Monday, the week just gone is still to be sent.
  await mailsAt(monday - 1);
  const [mail, ...others] = await mailsAt(monday);
  expect(others).toEqual([]);
  expect(mail).toContain(`To: ${ADMIN.email}`);
  expect(mail).toContain('<b>Offer\r\n  Triggered 2, Fired 2, Delivered 0, Opened 0');
  expect(mail).toContain('&lt;b&gt;Offer</td>');
  await server.restart();
  expect(await mailsAt(monday + WEEK - 1)).toEqual([]);
  expect(await mailsAt(monday + 3 * WEEK)).toHaveLength(1);

  await server.sql(`update users set app_ids = '{}'`);
  expect(await mailsAt(monday + 4 * WEEK)).toEqual([]);
  await server.sql('update users set app_ids = null');
  await admin.put(path, { isOn: false });
  expect(await mailsAt(monday + 5 * WEEK)).toEqual([]);
});
