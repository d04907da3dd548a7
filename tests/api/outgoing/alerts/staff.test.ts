import { afterAll, beforeAll, expect, test } from 'vitest';
import { forgetExpired } from '@/lib/server/access/auth/forget-expired';
import { alertRule, when } from '../../../support/alert-rules';
import { circle, position } from '../../../support/places';
import { serve } from '../../../support/push/stand-in';
import { startWebPush } from '../../../support/push/web';
import { startSmtp } from '../../../support/smtp';
import { clientFor } from '../../support/client';
import { addPerson } from '../../support/furnish';
import { TestServer } from '../../support/server';

let server, smtp, service;
beforeAll(async () => {
  [smtp, service] = [await startSmtp(), await startWebPush()];
  server = await new TestServer(smtp.env).start();
});
afterAll(async () => {
  await server.stop();
  await Promise.all([smtp.stop(), service.stop()]);
});

const crowding = (params: object) =>
  alertRule([when('zone_count', 'greaterThan', 1)], {
    title: 'Crowding',
    text: '{{zone_count}} inside',
    ...params,
  });
const mailsTo = (address: string) => smtp.mails.filter(({ to }) => to === address);

async function appWith(rules: object[]) {
  const app = await server.createApp({ timeZone: 'Europe/London' });
  await app.post('/zones', { name: 'Hall', fences: [circle()] });
  await app.put('/alert-rules', { rules });
  const sql = (text: string) => server.sql(text, [app.id]);
  /** Until the rules have read every event and all that they queued has been sent. */
  const settled = () =>
    expect
      .poll(() =>
        sql(`select from alert_watches watch join app_clocks clock using (app_id)
             where app_id = $1 and watch.last_event_id < clock.last_event_id
             union all select from webhook_messages where app_id = $1 and status = 'pending'`),
      )
      .toEqual([]);
  return {
    app,
    settled,
    async move(ids: string[], meters = 0) {
      await app.post('/positions', { positions: ids.map((id) => position(id, meters)) });
      await settled();
    },
    /** Lets time pass, and waits for the rules to have seen it. */
    async wait(seconds: number) {
      const ago = `interval '${seconds} s'`;
      await sql(`with watch as (update alert_watches set holder = null, leased_until = now() where app_id = $1 returning 1),
        latches as (update alert_latches set at = at - ${ago} from watch where app_id = $1)
        update incidents set started_at = started_at - ${ago}, ended_at = ended_at - ${ago} from watch where app_id = $1`);
      await expect
        .poll(() => sql('select from alert_watches where app_id = $1 and holder is null'))
        .toEqual([]);
      await settled();
    },
  };
}

async function subscriber(app, role: string) {
  const person = await addPerson(server, role, [app.id]);
  const path = `/apps/${app.id}/alerts/push`;
  const address = service.subscribe((await person.get(path)).vapidPublicKey);
  await person.put(path, address);
  const pushes = () => service.received.filter(({ to }) => to === address.endpoint).map((one) => one.content);
  return { ...person, path, address, pushes };
}

test('staff hear of each surge once, the second too, and a repeat renews the push until it is acknowledged', async () => {
  const { app, move, wait } = await appWith([
    crowding({ coalescence: 300, notify_emails: ['duty@example.com', 'Duty@example.com'] }),
  ]);
  const phone = await subscriber(app, 'operator');
  await move(['a', 'b']);
  const [{ id }] = await app.all('/incidents');
  const path = `/alerts?app=${app.id}&incident=${id}`;
  const [mail] = mailsTo('duty@example.com');
  expect(mail.subject).toBe('[Test app] Crowding: Hall');
  expect(mail.text).toMatch(/^Crowding\n2 inside\nWhere: Hall\nBegan: \d+ \w+ \d{4}, [\d:]+ (GMT|BST)\n/);
  expect(mail.text).toContain(server.url + path);
  expect(phone.pushes()).toMatchObject([{ title: 'Crowding: Hall', text: '2 inside\nTest app', path }]);
  const counts = () => [mailsTo('duty@example.com').length, phone.pushes().length];

  await move(['b'], 500);
  await move(['b']);
  expect(counts()).toEqual([1, 1]);
  await move(['b'], 500);
  await wait(31);
  await move(['b']);
  expect([counts(), (await app.all('/alerts')).length]).toEqual([[2, 2], 1]);

  await wait(300);
  expect(counts()).toEqual([2, 3]);
  expect(phone.pushes()[2].tag).toBe(phone.pushes()[1].tag);
  await app.post('/incidents/acknowledge', { ids: (await app.all('/incidents')).map((one) => one.id) });
  await wait(300);
  expect([counts(), (await app.all('/alerts')).length]).toEqual([[2, 3], 3]);
  expect((await app.all('/devices')).map(({ deviceId }) => deviceId).sort()).toEqual(['a', 'b']);
});

test('the second recipient is told once, across a restart and two servers, and not of what was seen to or is over', async () => {
  const escalating = { escalate_emails: ['chief@example.com'], escalate_after: 120 };
  const { app, move, wait } = await appWith([
    crowding(escalating),
    alertRule([when('zone_count', 'greaterThan', 0)], { ...escalating, title: 'Seen to' }),
    alertRule([when('zone_count', 'equal', 1)], { ...escalating, title: 'Over' }),
  ]);
  await move(['a']);
  await move(['b']);
  await app.post('/incidents/acknowledge', { ids: [(await app.all('/incidents?q=Seen'))[0].id] });
  await wait(60);
  expect(mailsTo('chief@example.com')).toEqual([]);
  const second = await new TestServer({ ...server.env, PORT: '0' }).start();
  await wait(60);
  await server.restart();
  await wait(600);
  await second.stop();
  expect(mailsTo('chief@example.com')).toMatchObject([
    { subject: '[Test app] Not acknowledged: Crowding: Hall' },
  ]);
  expect((await app.all('/incidents')).filter(({ escalatedAt }) => escalatedAt)).toMatchObject([
    { title: 'Crowding' },
  ]);
});

test('500 devices make one message, later ones wait for their group, and a viewer hears of none', async () => {
  const { app, move, wait } = await appWith([
    alertRule([when('time_in_zone', 'greaterThanInclusive', 0)], {
      title: 'Inside',
      coalescence: 600,
      coalescence_group: 'in_{{zone_id}}',
      notify_emails: ['guard@example.com'],
      escalate_emails: ['head@example.com'],
    }),
  ]);
  const [operator, viewer] = [await subscriber(app, 'operator'), await subscriber(app, 'viewer')];
  await move(Array.from({ length: 500 }, (_, index) => `phone-${index}`));
  await wait(100);
  await move(['late']);
  const subjects = (address: string) => mailsTo(address).map(({ subject }) => subject);
  expect(subjects('guard@example.com')).toEqual(['[Test app] Inside: Hall (500 devices)']);
  expect(mailsTo('guard@example.com')[0].text).not.toContain('phone-');
  expect([operator.pushes().length, viewer.pushes().length]).toEqual([1, 0]);
  await wait(200);
  await wait(100);
  expect(subjects('head@example.com')).toEqual(['[Test app] Not acknowledged: Inside: Hall (500 devices)']);
  await wait(500);
  await move(['later']);
  expect(mailsTo('head@example.com')[1].text).toContain('late is in Hall');
  expect(mailsTo('guard@example.com')[1].text).toContain('later is in Hall');
});

test('pushes outlast a sign-in’s expiry, and stop with the switch, the app, the person, a sign-out or the subscription', async () => {
  const { app, move } = await appWith([crowding({})]);
  const admin = await server.admin();
  const people = [];
  for (let count = 0; count < 6; count++) people.push(await subscriber(app, 'viewer'));
  const [expired, off, moved, removed, signedOut, gone] = people;
  expect(await off.post(`${off.path}/test`)).toMatchObject({ works: true });
  await off.delete(off.path);
  expect(await off.post(`${off.path}/test`)).toMatchObject({ works: false });
  await server.sql(`update sessions set expires_at = now() - interval '1 day' where user_id = $1`, [
    expired.id,
  ]);
  await forgetExpired(server.parts.db);
  await admin.patch(`/people/${moved.id}`, { appIds: [(await server.createApp()).id] });
  await admin.delete(`/people/${removed.id}`);
  await clientFor(server.url, signedOut.headers).post('/api/auth/sign-out', {});
  service.unsubscribe(gone.address);
  await move(['a', 'b']);
  expect(people.map(({ pushes }) => pushes().map(({ title }) => title))).toEqual([
    ['Crowding: Hall'],
    ['A test from Hereabouts'],
    ...Array(4).fill([]),
  ]);
  expect((await gone.get(gone.path)).isOn).toBe(false);
});

test('a bad address is refused, a stored oddity still runs, and addresses reach neither a viewer nor a callback', async () => {
  const posted = [];
  const receiver = await serve((_request, body) => (posted.push(JSON.parse(String(body))), { status: 200 }));
  const params = { callback_url: receiver.url, notify_emails: ['desk@example.com'], gate: 'B' };
  const calling = { ...crowding({}), event: { type: 'post_to_callback_url', params } };
  const { app, move } = await appWith([calling]);
  const odd = crowding({
    notify_emails: { on: true },
    escalate_emails: 'x@example.com',
    escalate_after: 'soon',
  });
  const typo = await app.send('PUT', '/alert-rules', { rules: [crowding({ notify_emails: ['duty'] })] });
  expect(typo.body.errors).toEqual([
    { field: 'rules.0.event.params.notify_emails.0', message: 'Enter an email address' },
  ]);
  await server.sql('update alert_rule_versions set rules = $2 where app_id = $1', [
    app.id,
    JSON.stringify([odd]),
  ]);
  const rules = [
    odd,
    calling,
    crowding({ notify_emails: ['desk@example.com'], notify_email: 'y@example.com' }),
  ];
  expect((await app.put('/alert-rules', { rules })).rules).toEqual(rules);

  // Backdated, so that the count is stale from the start.
  const silent = (id: string) => [130, 125, 120].map((ago) => position(id, 0, Date.now() - ago * 1_000));
  await app.post('/positions', { positions: [...silent('a'), ...silent('b')] });
  await move(['elsewhere'], 500);
  await receiver.stop();
  expect(await app.all('/incidents')).toHaveLength(3);
  expect(posted).toEqual([{ stale: true, callback_url: receiver.url, gate: 'B' }]);
  expect(mailsTo('desk@example.com')).toMatchObject([
    { subject: '[Test app] Alert: Hall, and 1 more', text: expect.stringContaining('The count was stale') },
  ]);
  const marketer = await addPerson(server, 'marketer');
  for (const path of ['alert-rules', 'alert-rules/versions', 'audit?kind=alert_rules'])
    expect(JSON.stringify(await marketer.get(`/apps/${app.id}/${path}`))).not.toMatch(/(desk|x|y)@example/);
});
