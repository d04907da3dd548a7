import { readdirSync } from 'node:fs';
import { campaignFor, circle, position } from '../support/places';
import { startServerProcess } from '../support/server-process';
import { expect, paintMaps, test } from './support/fixtures';
import { expectAccessible, expectToFit, inspect } from './support/looks';
import { addPerson, become, button, fillSetupForm } from './support/people';

/** Checking every page takes minutes, so it waits for `EVERY_PAGE=1`. The other tests run axe on the pages they use. */
const USUAL_PAGES = ['/live', '/alerts'];

/** Read from the build, so that a new page is checked without anyone adding it here. */
function builtPages(): string[] {
  return readdirSync('out', { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.html') && !/^(_|index\.)/.test(file))
    .map((file) => `/${file.replace(/\.html$/, '')}`);
}

async function detailViews(page, origin: string): Promise<string[]> {
  const app = `/apps/${new URL(page.url()).searchParams.get('app')}`;
  const call = async (path, data?) => {
    const options = { method: data ? 'POST' : 'GET', data, headers: { origin }, failOnStatusCode: true };
    return (await page.request.fetch(`${origin}/api/v1${path}`, options)).json();
  };
  const first = async (kind) => (await call(`${app}/${kind}s`)).items[0];
  const views = [
    '/alerts?tab=rules',
    `/devices?device=${(await first('device')).deviceId}`,
    `/insights?tab=campaigns&campaign=${(await first('campaign')).id}`,
    (await call(`${app}/share-links`, { name: 'Gate screen' })).url,
    (await call('/invitations', { email: 'viewer@example.com', role: 'viewer', appIds: null })).url,
  ];
  for (const kind of ['zone', 'beacon', 'venue', 'campaign', 'segment'])
    views.push(`/${kind}s?${kind}=${(await first(kind)).id}`);
  return views;
}

async function expectStories(page, origin: string) {
  const app = `${origin}/api/v1/apps/${new URL(page.url()).searchParams.get('app')}`;
  const get = async (path) => (await page.request.get(app + path, { failOnStatusCode: true })).json();
  const ofTent = (await get('/incidents')).items.filter(({ title }) => title.startsWith('Acoustic tent'));
  expect(ofTent.slice(0, 2)).toMatchObject([
    { endedAt: null, acknowledgedAt: null },
    { endedAt: expect.any(String), acknowledgedBy: 'Simulated steward' },
  ]);
  const { items: zones } = await get('/occupancy');
  expect(zones.filter(({ counter }) => counter)).toMatchObject([{ counter: { stale: false } }]);
  for (const { count, people, stale, counter } of zones)
    if (!counter) expect([people, stale]).toEqual([3 * count, false]);
  const { id } = (await get('/campaigns')).items.find(({ kind }) => kind === 'attribution');
  expect((await get(`/insights/campaigns/${id}/attribution`)).totals.visits).toBeGreaterThan(100);
  await expect.poll(async () => (await get('/broadcasts')).items[0].status).toBe('done');
}

const pictureName = (path: string) =>
  path
    .replace(/^(http:\/\/[^/]+)?\//, '')
    .replace(/\W+/g, '-')
    .slice(0, 30);

async function expectLoaded(page) {
  await expect(page.getByRole('heading').first()).toBeAttached();
  await expect(page.locator('.mantine-Skeleton-root, .mantine-Loader-root')).toHaveCount(0);
}

test('a first start leads to a labelled demo, whose pages are accessible and fit a phone', async ({
  page,
  problems,
}) => {
  test.setTimeout(process.env.EVERY_PAGE ? 1_800_000 : 600_000);
  const fresh = await startServerProcess();
  await paintMaps(page);
  try {
    await fillSetupForm(page, fresh);
    await button(page, 'Create account').click();
    await button(page, 'Explore the demo').click();

    const card = page.getByRole('region', { name: 'Demo' });
    await expect(card).toContainText('its visitors are simulated', { timeout: 180_000 });
    await expect(page.getByRole('heading', { name: 'Live', exact: true })).toBeVisible();
    await expect(page.getByRole('button', { name: /: ≈[1-9]\d* people/ }).first()).toBeVisible();
    await expectStories(page, fresh.url);
    await button(card, 'Pause').click();
    await expect(card).toContainText('paused');

    const paths = [...builtPages(), ...(await detailViews(page, fresh.url))];
    expect(paths).toContain('/settings/keys');
    // With no token, the pages that a link opens are refused, and say so.
    problems.allow(/410.*invitations\/check/, /404.*shared\/\)/, /404.*\/404\)/);
    for (const path of process.env.EVERY_PAGE ? paths : USUAL_PAGES) {
      await test.step(path, async () => {
        await page.setViewportSize({ width: 1024, height: 700 });
        await page.goto(new URL(path, fresh.url).href);
        await expectLoaded(page);
        if (process.env.EVERY_PAGE) await inspect(page, `test-results/pages/${pictureName(path)}`);
        else await expectAccessible(page);
        await expectToFit(page, 390);
      });
    }

    await page.goto(`${fresh.url}/segments`);
    await button(page, 'Menu').click();
    await button(card, 'Remove').click();
    await button(page, 'Remove demo').click();
    await expect(button(page, 'Explore the demo')).toBeVisible({ timeout: 60_000 });
  } finally {
    await page.goto('about:blank');
    await fresh.remove();
  }
});

test('an app opens on an overview that is true to its state, and to the reader’s role', async ({
  page,
  app,
  admin,
}) => {
  const card = (name) => page.getByRole('region', { name });
  await app.open('/');
  await expect(card('Getting started')).toContainText('0 of 3');
  await expect(card('Needs attention')).toContainText('Nothing needs your attention');

  const zone = await app.post('/zones', { name: 'Shop', capacity: 1, fences: [circle()] });
  const { id } = await app.post('/campaigns', campaignFor([zone.id]));
  await app.post('/campaigns', campaignFor([zone.id], { name: 'Gate', trigger: { type: 'cross' } }));
  const conditions = { all: [{ fact: 'zone_count', operator: 'greaterThan', value: 0 }] };
  await app.put('/alert-rules', {
    rules: [{ conditions, event: { type: 'message', params: { title: 'Busy' } } }],
  });
  await app.post('/positions', { positions: [position('phone')] });
  await expect.poll(async () => (await app.get('/incidents?open=true')).items).toHaveLength(1);
  await page.reload();
  await expect(card('Running campaigns').getByRole('listitem')).toHaveText([/^Welcome1 zone · 1 fired/]);
  await expect(card('Needs attention')).toContainText('“Gate” cannot fire');
  await expect(card('Busiest now')).toContainText('Shop1 device');
  await expect(card('Getting started')).toBeHidden();
  await expectAccessible(page);
  await expectToFit(page, 390);

  await app.patch(`/campaigns/${id}`, { status: 'paused' });
  await page.reload();
  await expect(card('Running campaigns')).toContainText('No campaign is live');
  await expect(card('Getting started')).toBeHidden();

  await become(page, await addPerson(admin, 'viewer'));
  await app.open('/');
  await expect(card('Needs attention').getByRole('listitem')).toHaveText([
    /^Busy: ShopBegan/,
    /^1 zone is full/,
  ]);
  await expect(page.getByRole('heading', { level: 2 }).first()).toHaveText('Last 7 days');
});
