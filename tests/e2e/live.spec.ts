import { circle, point, position } from '../support/places';
import { expect, test } from './support/fixtures';
import { expectAccessible } from './support/looks';
import { dragOnMap, drawnIn } from './support/map';

const bubble = (page, label: string) => page.getByRole('button', { name: label, exact: true });

async function drawSite(app) {
  await app.post('/zones', { name: 'Bar', fences: [circle(400)] });
  await app.post('/zones', {
    name: 'Gate',
    fences: [{ type: 'geoline', points: [point(200, -80), point(200, 80)] }],
  });
  await app.post('/zones', { name: 'Stage', fences: [circle()], capacity: 4 });
}

test('counts, dots, crossings and events follow the devices, and go stale while the server is away', async ({
  app,
  page,
  server,
  problems,
}) => {
  await drawSite(app);
  await app.open('/live');
  await expect(bubble(page, 'Stage: 0')).toBeVisible();
  await app.patch('/devices/a', { alias: 'Steward', kind: 'tag' });
  await app.post('/positions', {
    positions: [position('a', 440, Date.now() - 1_000), position('a', 50), position('b', -50)],
  });
  await expect(bubble(page, 'Stage: 2')).toContainText('50%');
  await expect(page.getByRole('row').nth(1)).toContainText('Stage250%');
  await expect.poll(async () => (await drawnIn(page, 'devices-dot')).length).toBe(2);
  await expectAccessible(page);
  for (const [tab, text] of [
    ['Crossings', 'Gate01-1'],
    ['Devices', 'Stage · Tag · a'],
    ['Events', 'Left Bar after'],
  ]) {
    await page.getByRole('radiogroup', { name: 'List' }).getByText(tab).click();
    await expect(page.getByRole('region', { name: 'Live' })).toContainText(text);
  }

  await dragOnMap(page, point(), point(0, 150));
  const stage = async () => (await app.get('/live/zones')).items.find(({ name }) => name === 'Stage');
  await expect.poll(async () => (await stage()).bubble[1]).toBeCloseTo(point(0, 150)[1], 4);

  problems.allow(/ERR_CONNECTION|ERR_INCOMPLETE|ERR_EMPTY|503/);
  await server.stop();
  await expect(page.getByText('These numbers are stale')).toBeVisible();
  await expect(page.getByText('Trying again…')).toBeVisible();
  await page.getByRole('link', { name: 'Campaigns' }).click();
  await expect(page.getByText('That page cannot open until the server is back.')).toBeVisible();
  await server.start();
  await app.post('/positions', { positions: [position('c')] });
  await expect(bubble(page, 'Stage: 3')).toBeVisible();
  await expect(page.getByText('These numbers are stale')).toBeHidden();
});

test('the slider replays past counts', async ({ app, page }) => {
  await drawSite(app);
  const ago = (minutes: number) => Date.now() - minutes * 60_000;
  await app.post('/positions', {
    positions: [position('a', 0, ago(70)), position('a', 0, ago(45)), position('a', 400, ago(20))],
  });
  await app.open('/live');
  await page.getByRole('button', { name: 'Replay' }).click();
  await expect(bubble(page, 'Stage: 1')).toBeVisible();
  await page.getByRole('slider', { name: 'Time' }).press('End');
  await expect(bubble(page, 'Stage: 0')).toBeVisible();
  await expect(bubble(page, 'Bar: 1')).toBeVisible();
});

test('wall mode and a share link show the counts, the link with no sign-in and only until it is revoked', async ({
  app,
  page,
  context,
  problems,
}) => {
  await drawSite(app);
  await app.open('/live');
  await page.getByRole('button', { name: 'Wall mode' }).click();
  await app.post('/positions', { positions: [position('a')] });
  const busiest = page.getByRole('list', { name: 'Busiest zones' });
  await expect(busiest).toContainText('Stage25%1');
  await page.getByRole('button', { name: 'Exit wall mode' }).click();
  await page.getByRole('button', { name: 'Share' }).click();
  await page.getByLabel('Who the link is for').fill('Gate screen');
  await page.getByRole('button', { name: 'Create link' }).click();
  const url = await page.getByRole('textbox', { name: 'Link for Gate screen' }).inputValue();

  await page.goto('about:blank');
  await context.clearCookies();
  await page.goto(url);
  await app.post('/positions', { positions: [position('b')] });
  await expect(bubble(page, 'Stage: 2')).toBeVisible();
  problems.allow(/404/);
  await app.delete(`/share-links/${(await app.get('/share-links')).items[0].id}`);
  await expect(page.getByText('This link does not work')).toBeVisible();
});
