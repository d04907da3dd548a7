import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { storeReceipts } from '@/lib/server/tracking/phones/store-reports';
import { campaignFor, circle, position } from '../../../support/places';
import { useServer } from '../../support/server';
import { DAY, HOUR, WEEK_SECONDS, addZones, distinct, send, wallClock, wander } from './support';

const server = useServer();
const TIME_ZONE = 'Asia/Kathmandu';
const clock = wallClock(TIME_ZONE);
const createApp = () => server.createApp({ timeZone: TIME_ZONE, presenceTimeoutSeconds: WEEK_SECONDS });
const rowsOf = (csv) => Papa.parse(csv, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

test('a campaign has the same figures in every report and download, before and after an erasure', async () => {
  const app = await createApp();
  const zoneIds = await addZones(app);
  const more = { name: '=Offer', holdoutPercent: 25, limits: { cooldownSeconds: 20_000 } };
  const { id } = await app.post('/campaigns', campaignFor(zoneIds, more));
  const gone = await app.post('/campaigns', campaignFor([zoneIds[0]], { name: 'Gone' }));
  await app.post('/campaigns', campaignFor(zoneIds, { name: 'Draft', status: 'draft' }));
  const now = Date.now();
  await send(app, wander(5, 12, now - 9 * DAY, now - HOUR, 8 * HOUR));
  await app.delete(`/campaigns/${gone.id}`);
  const all = await app.all(`/decisions?campaignId=${id}`);
  const firings = all.filter(({ outcome }) => outcome === 'fired');
  for (const [index, each] of firings.entries())
    each.type = ['opened', 'shown', 'delivered', null][index % 4];
  const receipts = firings
    .filter(({ type }) => type)
    .map(({ deviceId, zoneId, timestamp, type }) => ({
      deviceId,
      type,
      timestamp: now,
      id: `${id}-${zoneId}-${Date.parse(timestamp)}`,
    }));
  await storeReceipts(server.parts.db, app.id, receipts);
  // One device's firings are as the first release left them: with receipts, but in no ledger.
  const { deviceId: old } = firings.find(({ type }) => type === 'opened');
  await server.sql('update decisions set contents = null where app_id = $1 and device_id = $2', [
    app.id,
    old,
  ]);
  await server.sql(`delete from messages where app_id = $1 and device_id = $2 and state <> 'delivered'`, [
    app.id,
    old,
  ]);

  const from = clock(now - 6 * DAY).date;
  async function expectAgreement(decisions) {
    const own = decisions.filter(({ timestamp }) => clock(timestamp).date >= from);
    const count = (isIn) => own.filter(isIn).length;
    const [triggered, sent] = [own.length, count(({ outcome }) => outcome === 'fired')];
    const [delivered, opened] = [count(({ type }) => type), count(({ type }) => type === 'opened')];
    expect(opened).toBeGreaterThan(0);
    const get = (path) => app.get(`/insights/campaigns${path}?from=${from}`);
    const { items, totals } = await get('');
    expect(items.map(({ name, status }) => `${name} ${status}`)).toEqual([
      '=Offer active',
      'Gone deleted',
      'Draft draft',
    ]);
    expect(items[0]).toMatchObject({ campaignId: id, triggered, sent, delivered, opened });
    expect(totals.sent).toBe(sent + items[1].sent);
    expect(rowsOf(await get('/export'))[0]).toMatchObject({
      name: "'=Offer",
      triggered,
      sent,
      delivered,
      opened,
    });
    expect((await get(`/${id}`)).totals).toMatchObject({ triggered, sent, opened });
    const steps = { triggered, fired: sent, delivered, opened };
    expect(await get(`/${id}/funnel`)).toMatchObject(steps);
    const downloaded = rowsOf(await get(`/${id}/funnel/export`)).map((row) => [row.name, row.count]);
    expect(Object.fromEntries(downloaded)).toMatchObject({
      ...steps,
      holdout: count(({ outcome }) => outcome === 'holdout'),
    });
    const [{ recentSends }] = (await app.get('/campaigns/summaries')).items;
    expect(recentSends).toEqual((await get(`/${id}`)).series.map((day) => day.sent));
  }
  await expectAgreement(all);
  const { deviceId: erased } = firings.find(({ deviceId }) => deviceId !== old);
  await app.delete(`/devices/${erased}`);
  await expectAgreement(all.filter(({ deviceId }) => deviceId !== erased));
});

test('a split by a zone property counts a device once for each value, and flows tell moves from devices', async () => {
  const app = await createApp();
  const zoneIds = await addZones(app);
  await app.patch(`/zones/${zoneIds[0]}`, { properties: { state: 'TX' } });
  await app.patch(`/zones/${zoneIds[1]}`, { properties: { state: 'tx' } });
  const { id } = await app.post('/campaigns', campaignFor(zoneIds, { holdoutPercent: 30 }));
  const now = Date.now();
  await send(app, wander(6, 15, now - 4 * DAY, now - HOUR, 8 * HOUR));
  const [entries, decisions] = [await app.all('/events?type=enter'), await app.all('/decisions')];
  const groups = [
    { value: 'TX', zones: 2, has: ({ zoneId }) => zoneId !== zoneIds[2] },
    { value: null, zones: 1, has: ({ zoneId }) => zoneId === zoneIds[2] },
  ];
  const visits = groups.map(({ has, ...group }) => {
    const own = entries.filter(has);
    const daysOf = ({ deviceId }) =>
      distinct(
        own.filter((each) => each.deviceId === deviceId),
        (each) => clock(each.timestamp).date,
      );
    return {
      ...group,
      visits: own.length,
      devices: distinct(own),
      returningDevices: distinct(own.filter((each) => daysOf(each) > 1)),
    };
  });
  const report = await app.get('/insights/zones?splitByZone=state&limit=1');
  expect(report).toMatchObject({
    zoneSplit: visits,
    zones: { length: 1 },
    totals: { visits: entries.length },
  });
  expect(rowsOf(await app.get('/insights/zones/export?splitByZone=state&table=zoneSplit'))).toMatchObject(
    visits,
  );
  const results = groups.map(({ has, ...group }) => {
    const own = decisions.filter(has);
    return { ...group, triggered: own.length, sent: own.filter(({ outcome }) => outcome === 'fired').length };
  });
  const path = `/insights/campaigns/${id}`;
  expect((await app.get(`${path}?splitByZone=state`)).zoneSplit).toMatchObject(results);
  expect(rowsOf(await app.get(`${path}/export?splitByZone=state&table=zoneSplit`))).toMatchObject(results);

  const pacing = await createApp();
  await addZones(pacing);
  await pacing.post('/zones', { name: 'Grounds', fences: [circle(1_000)] });
  await send(
    pacing,
    [0, 2_000, 0, 2_000, 1_000].map((east, step) => position('pacer', east, now - 60_000 + step * 1_000)),
  );
  const flow = { fromName: 'Hall', toName: 'Park', moves: 2, devices: 1 };
  expect((await pacing.get('/insights/zones')).flows[0]).toMatchObject(flow);
  expect(rowsOf(await pacing.get('/insights/zones/export?table=flows'))[0]).toMatchObject(flow);
  expect(await pacing.get('/overview')).toMatchObject({
    enabledZones: 4,
    devicesInside: 1,
    hasPublished: false,
    hasReportedLately: true,
    busiestZones: [{ count: 1 }, { count: 1 }],
  });
});
