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

test('counts, dots, crossings and events follow the devices', async ({ app, page }) => {
  await drawSite(app);
  await app.open('/live');
  await expect(bubble(page, 'Stage: 0')).toBeVisible();
  await app.patch('/devices/a', { alias: 'Steward', kind: 'tag' });
  await app.post('/positions', {
    positions: [position('a', 440, Date.now() - 1_000), position('a', 50), position('b', -50)],
  });
  await expect(bubble(page, 'Stage: 2')).toContainText('50%');
  await expect(page.getByRole('row').nth(1)).toContainText(/Stageheard .*250%/);
  await expect.poll(async () => (await drawnIn(page, 'devices-dot')).length).toBe(2);
  await expectAccessible(page);
  for (const [tab, text] of [
    ['Crossings', '01-1'],
    ['Devices', 'Stage · Tag · a'],
    ['Events', 'Left Bar after'],
  ]) {
    await page.getByRole('radiogroup', { name: 'List' }).getByText(tab).click();
    await expect(page.getByRole('region', { name: 'Live' })).toContainText(text);
  }

  await dragOnMap(page, point(), point(0, 150));
  const stage = async () => (await app.get('/live/zones')).items.find(({ name }) => name === 'Stage');
  await expect.poll(async () => (await stage()).bubble[1]).toBeCloseTo(point(0, 150)[1], 4);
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

test('a share link shows the counts with no sign-in and only until it is revoked', async ({
  app,
  page,
  context,
  problems,
}) => {
  await drawSite(app);
  await app.open('/live');
  await app.post('/positions', { positions: [position('a')] });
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
