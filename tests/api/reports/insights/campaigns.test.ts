import { expect, test } from 'vitest';
import { campaignFor, position } from '../../../support/places';
import { useServer } from '../../support/server';
import {
  DAY,
  HOUR,
  MINUTE,
  OUTSIDE,
  WEEK_SECONDS,
  addInAppEvent,
  addZones,
  countBy,
  distinct,
  send,
  wallClock,
  wander,
} from './support';

const server = useServer();
const TIME_ZONE = 'Australia/Adelaide';
const clock = wallClock(TIME_ZONE);
const createApp = () => server.createApp({ timeZone: TIME_ZONE, presenceTimeoutSeconds: WEEK_SECONDS });
const timeOf = ({ timestamp }) => Date.parse(timestamp);

test('campaign figures equal a recount of the decisions, by day, zone, outcome and property', async () => {
  const app = await createApp();
  const zoneIds = await addZones(app);
  await app.post('/campaigns', campaignFor(zoneIds, { priority: 1 }));
  const { id } = await app.post(
    '/campaigns',
    campaignFor(zoneIds, { holdoutPercent: 25, limits: { cooldownSeconds: 20_000 } }),
  );
  const tiers = { 'phone-0': 'gold', 'phone-1': 'gold', 'phone-2': 7, 'phone-3': { date: '2020-05-01' } };
  for (const [deviceId, tier] of Object.entries(tiers))
    await app.patch(`/devices/${deviceId}`, { properties: { tier } });
  const now = Date.now();
  await send(app, wander(2, 20, now - 6 * DAY, now - HOUR, 8 * HOUR));
  const all = await app.all(`/decisions?campaignId=${id}`);
  for (const [index, decision] of all.filter(({ outcome }) => outcome === 'fired').entries()) {
    decision.isOpened = index % 3 === 0;
    await server.sql(
      `insert into notification_receipts (app_id, device_id, firing_id, campaign_id, zone_id, fired_at, shown_at, opened_at)
       values ($1, $2, $3, $4, $5, $6, now(), case when $7 then now() end)`,
      [app.id, decision.deviceId, index, id, decision.zoneId, decision.timestamp, decision.isOpened],
    );
  }
  const query = `from=${clock(now - 2 * DAY).date}&splitBy=tier`;
  const report = await app.get(`/insights/campaigns/${id}?${query}`);
  const within = ({ from, endsAt }) =>
    all.filter(({ timestamp }) => clock(timestamp).date >= from && timestamp < endsAt);
  const sent = (list) => list.filter(({ outcome }) => outcome === 'fired');
  const funnel = (list) => ({
    triggered: list.length,
    sent: sent(list).length,
    opened: list.filter((each) => each.isOpened).length,
  });
  for (const { period, totals, series } of [report, report.previous]) {
    expect(totals).toEqual({ ...funnel(within(period)), devices: distinct(sent(within(period))) });
    for (const point of series)
      expect(point).toMatchObject(
        funnel(within(period).filter(({ timestamp }) => clock(timestamp).date === clock(point.start).date)),
      );
  }
  const own = within(report.period);
  expect(report.outcomes).toEqual(countBy(own, ({ outcome }) => outcome));
  expect(Object.keys(report.outcomes)).toEqual(['fired', 'cooldown', 'holdout']);
  expect(report.zones).toHaveLength(3);
  for (const zone of report.zones)
    expect(zone).toMatchObject(funnel(own.filter(({ zoneId }) => zoneId === zone.zoneId)));
  const labelOf = ({ deviceId }) => tiers[deviceId]?.date ?? tiers[deviceId]?.toString() ?? null;
  expect(report.split).toHaveLength(4);
  for (const row of report.split)
    expect(row).toMatchObject(funnel(own.filter((each) => labelOf(each) === row.value)));
  expect(await app.get(`/insights/campaigns/${id}/export?${query}&table=outcomes`)).toContain(
    `fired,${report.totals.sent}\r\n`,
  );
  expect((await app.get('/insights/properties')).items).toEqual([{ name: 'tier' }]);
});

test('lift compares each device from its first qualifying trigger, and only within the window', async () => {
  const app = await createApp();
  const [hall, cafe] = await addZones(app);
  const goal = { type: 'visit', zoneIds: [cafe], windowSeconds: 7_200 };
  const variants = [{ name: 'Short', title: 'Hi', text: 'Come' }];
  const { id } = await app.post(
    '/campaigns',
    campaignFor([hall], { goal, variants, holdoutPercent: 30, limits: { maxEvents: 1 } }),
  );
  const now = Date.now();
  await send(app, wander(3, 150, now - 5 * DAY, now - 3 * HOUR, 20 * HOUR));
  const firsts = new Map();
  for (const decision of await app.all(`/decisions?campaignId=${id}`))
    firsts.set(decision.deviceId, decision);
  const entries = await app.all(`/events?type=enter&zoneId=${cafe}`);
  const from = clock(now - 3 * DAY).date;
  const members = [...firsts.values()].filter(({ timestamp }) => clock(timestamp).date >= from);
  const group = (isIn) => {
    const follows = (first) => (entry) =>
      entry.deviceId === first.deviceId &&
      timeOf(entry) > timeOf(first) &&
      timeOf(entry) <= timeOf(first) + 2 * HOUR;
    return {
      devices: members.filter(isIn).length,
      converted: members.filter(isIn).filter((first) => entries.some(follows(first))).length,
    };
  };
  const path = `/insights/campaigns/${id}/lift?from=${from}`;
  const report = await app.get(path);
  expect(members.length).toBeLessThan(firsts.size);
  expect(report.sent.converted).toBeGreaterThan(0);
  expect(report).toMatchObject({
    sent: group(({ outcome }) => outcome === 'fired'),
    heldOut: group(({ outcome }) => outcome === 'holdout'),
    variants: [0, 1].map((variant) => group(({ detail }) => detail?.variant === variant)),
  });
  expect(report.lift.estimate).toBeCloseTo(report.sent.rate - report.heldOut.rate);
  const cells = (gain) => [gain.estimate, gain.low, gain.high, gain.verdict].join();
  expect((await app.get(path.replace('?', '/export?'))).split('\r\n').slice(2, 5)).toEqual([
    expect.stringContaining(`${cells(report.lift)},Held out`),
    expect.stringMatching(/^Original,.*,,,,,$/),
    expect.stringContaining(`${cells(report.variants[1].againstOriginal)},Original`),
  ]);

  await app.patch(`/zones/${cafe}`, { properties: { sells: 'Coffee' } });
  const zoneProperties = [{ property: 'sells', operator: 'one_of', values: ['coffee'] }];
  await app.patch(`/campaigns/${id}`, { goal: { ...goal, zoneIds: [], zoneProperties } });
  expect((await app.get(path)).sent).toEqual(report.sent);

  await app.patch(`/campaigns/${id}`, {
    goal: { type: 'in_app_event', actionName: 'buy', windowSeconds: 3_600 },
  });
  const [soon, late, before] = members.filter(({ outcome }) => outcome === 'fired');
  for (const [member, delay] of [
    [soon, HOUR],
    [soon, MINUTE],
    [late, HOUR + 1],
    [before, -1],
  ])
    await addInAppEvent(app, member.deviceId, timeOf(member) + delay, 'buy');
  expect(await app.get(path)).toMatchObject({
    sent: { converted: 1 },
    heldOut: { converted: 0 },
    lift: { verdict: 'too_little_data' },
  });
  expect(await app.get(`/insights/campaigns/${id}/lift/export`)).toMatch(
    /^group,devices.*\r\nHeld out,.*\r\nSent,.*\r\nOriginal,.*\r\nShort,/,
  );
});

test('attribution credits an in-app event with the next visit that is long enough and within the window', async () => {
  const app = await createApp();
  const [hall] = await addZones(app);
  const attribution = { actionName: 'view', itemId: 'shoes', minDwellSeconds: 600, windowSeconds: 86_400 };
  const { id } = await app.post('/campaigns', {
    name: 'Shoes',
    kind: 'attribution',
    zoneIds: [hall],
    attribution,
  });
  const start = Date.now() - 3 * DAY;
  const stay = (deviceId, after, minutes, east = 0, then = OUTSIDE) => [
    position(deviceId, east, start + after),
    position(deviceId, then, start + after + minutes * MINUTE),
  ];
  await send(app, [
    ...[...stay('twice', 2 * HOUR, 10), ...stay('twice', 5 * HOUR, 30)],
    ...[...stay('second try', HOUR, 9), ...stay('second try', 7 * HOUR, 20)],
    ...stay('still inside', DAY, 15, 0, 0),
    ...stay('just in', HOUR, 5, 0, 0),
    ...stay('late', DAY + 1, 30),
    ...stay('before', -MINUTE, 30),
    ...stay('elsewhere', HOUR, 30, 1_000),
    ...stay('other item', HOUR, 30),
  ]);
  for (const deviceId of [
    'twice',
    'second try',
    'still inside',
    'just in',
    'late',
    'before',
    'elsewhere',
    'never seen',
  ])
    await addInAppEvent(app, deviceId, start, 'view', 'shoes');
  await addInAppEvent(app, 'twice', start - HOUR, 'view', 'shoes');
  await addInAppEvent(app, 'other item', start, 'view', 'hats');
  const report = await app.get(`/insights/campaigns/${id}/attribution`);
  expect(report.totals).toEqual({
    events: 9,
    devices: 8,
    visits: 3,
    visitingDevices: 3,
    rate: 3 / 8,
    medianSecondsToVisit: 7 * 3_600,
  });
  expect(report.timeToVisit.map(({ visits }) => visits)).toEqual([0, 1, 1, 1, 0, 0]);
  expect(report.zones).toEqual([{ zoneId: hall, name: 'Hall', visits: 3 }]);
  expect((await app.send('GET', `/insights/campaigns/${id}/lift`)).body.detail).toContain('no `goal`');
});
