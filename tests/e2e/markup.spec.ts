import { alertRule, when } from '../support/alert-rules';
import { campaignFor, circle, point, position } from '../support/places';
import { expect, test } from './support/fixtures';
import { addPerson, become, button } from './support/people';

/** Read as HTML, in text or in an attribute, this would make an element that the test looks for. */
const marked = (what: string) => `"'><i data-made>${what}</i>&amp;`;

test('markup in every name and message shows as text in lists, toasts and on maps', async ({
  page,
  app,
  admin,
  server,
}) => {
  await page.addInitScript(() =>
    new MutationObserver(() => {
      if (document.querySelector('[data-made]'))
        console.error(`Markup became an element on ${location.href}`);
    }).observe(document, { childList: true, subtree: true }),
  );
  const shows = async (...names) => {
    for (const name of names)
      await expect(page.getByText(marked(name)).filter({ visible: true }).first()).toBeVisible();
  };
  const go = (name) => page.getByRole('link', { name, exact: true }).click();

  await app.patch('', { name: marked('app') });
  const venue = await app.post('/venues', {
    name: marked('venue'),
    floors: [0, 1].map((level) => ({ level, name: marked(`floor ${level}`) })),
  });
  await app.post('/beacons', {
    name: marked('beacon'),
    mac: 'AA:BB:CC:DD:EE:01',
    position: point(20),
    venueId: venue.id,
  });
  const zone = await app.post('/zones', {
    name: marked('zone'),
    tags: [marked('tag')],
    fences: [circle()],
    venueId: venue.id,
  });
  const message = { type: 'message', title: marked('title'), text: `${marked('text')} {nickname}` };
  await app.post('/campaigns', campaignFor([zone.id], { name: marked('campaign'), actions: [message] }));
  await app.post('/segments', {
    name: marked('segment'),
    segmentType: 'ANY',
    filters: [{ filterType: 'IN_NOW', regionId: zone.id }],
  });
  await app.post('/webhooks', { name: marked('webhook'), url: `${server.url}/healthz`, enabled: false });
  const link = await app.post('/share-links', { name: marked('link') });
  const alert = { title: marked('alert'), text: '{{zone_name}}' };
  await app.put('/alert-rules', {
    rules: [{ ...alertRule([when('zone_count', 'greaterThan', 0)], alert), name: marked('rule') }],
  });
  await admin.api.post(`/apps/${app.id}/keys`, { name: marked('key'), kind: 'read' });
  const deviceId = marked('id');
  const profile = {
    alias: marked('alias'),
    model: marked('model'),
    tags: [marked('label')],
    properties: { nickname: marked('nickname') },
  };
  await app.patch(`/devices/${encodeURIComponent(deviceId)}`, profile);
  await become(page, await addPerson(admin, 'admin', { name: marked('person') }));

  await app.open('/live');
  await shows('app', 'person', 'zone');
  await app.post('/positions', { positions: [position(deviceId, 60)] });
  await expect(page.getByRole('region', { name: 'New alerts' })).toContainText(marked('alert'));
  await expect(page.getByRole('region', { name: 'New alerts' })).toContainText(marked('zone'));
  await button(page, `${marked('zone')}: 1`).click();
  await go('Live');
  for (const list of ['Devices', 'Events']) {
    await page.getByRole('radiogroup', { name: 'List' }).getByText(list).click();
    await shows('alias');
  }

  await go('Zones');
  await page.getByRole('region', { name: 'Zones' }).getByText(marked('zone')).click();
  await page.getByLabel('Name', { exact: true }).fill(marked('renamed'));
  await button(page, 'Save zone').click();
  await expect(page.getByRole('status').filter({ hasText: `Saved ${marked('renamed')}` })).toBeVisible();
  await go('Beacons');
  await shows('beacon');
  await go('Segments');
  await shows('segment');
  await go('Alerts');
  await shows('alert');
  await go('Insights');
  await shows('renamed');
  await go('Campaigns');
  await go(marked('campaign'));
  await shows('title', 'text');

  await go('Settings');
  for (const [name, ...shown] of [
    ['Keys', 'key'],
    ['Webhooks', 'webhook'],
    ['People', 'person'],
    ['Audit trail', 'link', 'venue'],
  ]) {
    await go(name);
    await shows(...shown);
  }
  await page.getByRole('button', { name: `Created ${marked('campaign')}` }).click();
  await shows('title', 'renamed');

  await go('Devices');
  await shows('id', 'model', 'label');
  await go(marked('alias'));
  await button(page, 'This device’s data').click();
  await page.getByRole('menuitem', { name: 'Erase all its data' }).click();
  await button(page, 'Erase').click();
  await expect(page.getByText(`Erased ${marked('alias')}`)).toBeVisible();
  expect((await app.get('/devices')).items).toEqual([]);

  await app.open('/venues');
  await shows('venue');
  await page.goto(link.url);
  await shows('renamed');
});
