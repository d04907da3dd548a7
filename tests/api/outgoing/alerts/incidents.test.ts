import { expect, test } from 'vitest';
import { alertRule, when } from '../../../support/alert-rules';
import { circle, position } from '../../../support/places';
import { useServer } from '../../support/server';
import { listenTo } from '../../support/stream';

const server = useServer();

async function appWith(rules: object[]) {
  const app = await server.createApp();
  const zone = await app.post('/zones', { name: 'Hall', fences: [circle()], capacity: 10 });
  await app.put('/alert-rules', { rules });
  const move = (ids: string[], meters: number) =>
    app.post('/positions', { positions: ids.map((id) => position(id, meters)) });
  return { app, zone, move, open: () => app.all('/incidents?open=true') };
}

/** A device that reported every 5 s until two minutes ago. */
const silent = (id: string) => [130, 125, 120].map((ago) => position(id, 0, Date.now() - ago * 1_000));

test('rule 33: an incident outlives a restart, and a second surge is a new one while coalescence holds its alert', async () => {
  const rule = alertRule([when('zone_count', 'greaterThan', 1)], { title: 'Crowding', coalescence: 3_600 });
  const { app, zone, move, open } = await appWith([rule]);
  await move(['a', 'b'], 0);
  await expect
    .poll(open)
    .toMatchObject([{ title: 'Crowding', zoneId: zone.id, place: 'Hall', peakCount: 2 }]);
  const [alert] = await app.all('/alerts');
  await app.post('/alerts/acknowledge', { ids: [alert.id], note: 'Opened gate B' });
  await server.restart();
  await move(['c'], 0);
  const first = {
    id: alert.incidentId,
    peakCount: 3,
    acknowledgedAt: expect.any(String),
    note: 'Opened gate B',
  };
  await expect.poll(open).toMatchObject([first]);

  const stream = await listenTo(`${app.base}/alerts/stream`, app.headers);
  await move(['b', 'c'], 500);
  await expect
    .poll(() => stream.named('incidents').at(-1))
    .toEqual({ open: 0, unacknowledged: 0, items: [] });
  await server.sql(
    `with aged as (update incidents set ended_at = ended_at - interval '31 s' where app_id = $1)
     update alert_watches set holder = null, leased_until = now() where app_id = $1`,
    [app.id],
  );
  await move(['b'], 0);
  await expect.poll(() => stream.named('incidents').at(-1)).toMatchObject({ open: 1, unacknowledged: 1 });
  const [second, ...earlier] = await app.all('/incidents');
  expect([second, earlier]).toMatchObject([{ peakCount: 2, endedAt: null }, [{ ...first, endReason: null }]]);
  const alertsOf = async (id: string) => (await app.all(`/alerts?incidentId=${id}`)).length;
  expect(await Promise.all([first.id, second.id, 'none'].map(alertsOf))).toEqual([1, 0, 0]);
  expect(await app.post('/incidents/acknowledge', { ids: [second.id, first.id] })).toEqual({ count: 1 });

  await app.put('/alert-rules', { rules: [] });
  expect(await app.all('/incidents?open=false')).toMatchObject([{ endReason: 'edited' }, first]);
});

test('rule 34: an alert from a stale count says so, and a dead feed is an incident until it is heard again', async () => {
  const { app, move, open } = await appWith([]);
  const bar = await app.post('/zones', { name: 'Bar', fences: [circle(1_000)] });
  await app.post('/positions', { positions: [...silent('a'), ...silent('b')] });
  await app.put('/alert-rules', {
    rules: [
      alertRule([when('zone_count', 'greaterThan', 0)], { title: 'Busy', text: '{{zone_count}} inside' }),
      alertRule([when('seconds_since_last_report', 'greaterThan', 100)], { title: 'Silent {{zone_name}}' }),
      alertRule([when('seconds_since_any_report', 'greaterThan', 100)], { title: 'Dead feed' }),
    ],
  });
  const titles = async () => (await open()).map(({ title }) => title).sort();
  await expect.poll(titles).toEqual(['Busy', 'Dead feed', 'Silent Hall']);
  expect(await app.all('/alerts?q=Busy')).toMatchObject([
    { text: '2 inside (stale count: nothing heard for 2 minutes)', stale: true },
  ]);
  await move(['c'], 1_000);
  await expect.poll(titles).toEqual(['Busy', 'Busy', 'Silent Hall']);
  const [fresh] = await app.all(`/alerts?zoneId=${bar.id}`);
  expect([fresh.text, fresh.stale]).toEqual(['1 inside', undefined]);
  await move(['a'], 0);
  await expect.poll(titles).toEqual(['Busy', 'Busy']);
});

test('capacity goes by people, from a factor and then from a counter, and a silent beacon is named', async () => {
  const { app, zone, move, open } = await appWith([
    alertRule([when('occupancy_percent', 'greaterThan', 100)], {
      text: '{{zone_people}} of {{zone_capacity}}',
    }),
    alertRule([when('seconds_since_beacon_heard', 'greaterThan', 600)], { text: '{{beacon_name}}' }),
  ]);
  await app.patch('', { peoplePerDevice: 5.5 });
  await move(['a', 'b'], 0);
  await expect.poll(open).toMatchObject([{ text: '11 of 10', peakCount: 2, peakPeople: 11 }]);
  await app.post('/counts', { counts: [{ zoneId: zone.id, count: 4 }] });
  await expect.poll(open).toEqual([]);

  const beacons = [];
  for (const [name, mac] of [
    ['Door', 'aa:00:00:00:00:01'],
    ['Till', 'aa:00:00:00:00:02'],
  ])
    beacons.push(await app.post('/beacons', { name, mac }));
  await app.post('/positions', {
    positions: [
      { deviceId: 'd', timestamp: Date.now() - 700_000, beacons: [{ mac: beacons[1].mac, rssi: -60 }] },
    ],
  });
  await app.patch(`/zones/${zone.id}`, { beaconIds: beacons.map(({ id }) => id) });
  await expect.poll(open).toMatchObject([{ text: 'Till' }]);
});
