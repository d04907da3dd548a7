import { circle, point } from '../support/places';
import { drawAllFourShapes, expectAllFourShapes, expectNear } from './support/drawing';
import { expect, test } from './support/fixtures';
import { expectAccessible } from './support/looks';
import { NEAR_ORIGIN, clickMap, dragOnMap, drawnIn, expectLibrary, useMapbox } from './support/map';

const button = (page, name) => page.getByRole('button', { name, exact: true });
const fenceCards = (page) => page.getByRole('list', { name: 'Fences' }).getByRole('listitem');

async function save(page, app) {
  await button(page, 'Save zone').click();
  await expect(page.getByRole('list', { name: 'Zones' })).toBeVisible();
  return (await app.get('/zones')).items.at(-1);
}

test('with a Mapbox token, all four shapes can be drawn on mapbox-gl', async ({ page, app }) => {
  await useMapbox(page);
  await app.open(`/zones?${NEAR_ORIGIN}`);
  await expectLibrary(page, 'mapboxgl');
  await drawAllFourShapes(page, 'Grounds');
  expectAllFourShapes((await app.get('/zones')).items[0].fences);
  await expect
    .poll(() => drawnIn(page, 'zones-line'))
    .toContainEqual(expect.objectContaining({ name: 'Grounds' }));
});

test('a zone picked on the map can be reshaped, undone, typed and guarded', async ({ page, app }) => {
  await app.post('/zones', { name: 'Main stage', fences: [circle(0, 0, 100)] });
  await app.open(`/zones?${NEAR_ORIGIN}`);
  await expect.poll(() => drawnIn(page, 'zones-fill')).not.toEqual([]);
  await clickMap(page, point(20, 20));
  const radius = page.getByLabel('Radius (m)');
  await expect(radius).toHaveValue('100');

  await dragOnMap(page, point(100, 0), point(200, 0));
  await expect(radius).toHaveValue(/^(19[7-9]|20[0-3])$/);
  await page.keyboard.press('Control+z');
  await expect(radius).toHaveValue('100');
  await page.keyboard.press('Control+Shift+z');
  await expect(radius).not.toHaveValue('100');
  await dragOnMap(page, point(60, 60), point(160, 60));

  await radius.fill('8');
  await radius.press('Enter');
  await expect(page.getByText('Too small for GPS')).toBeVisible();
  await radius.fill('150');
  await radius.press('Enter');
  await page.getByRole('button', { name: /^Active hours/ }).click();
  await button(page, 'Presets').click();
  await page.getByRole('menuitem', { name: /^Weekend nights/ }).click();
  await page.getByRole('button', { name: /^Triggering/ }).click();
  await page.getByLabel('Can trigger again after', { exact: true }).fill('10');
  await page.getByLabel('Can trigger again after: unit').selectOption('hours');
  await expectAccessible(page);

  await page.getByRole('link', { name: 'Beacons' }).click();
  await button(page, 'Keep editing').click();
  const zone = await save(page, app);
  expect(zone).toMatchObject({
    fences: [{ type: 'circle', radiusMeters: 150 }],
    retriggerSeconds: 36_000,
    hours: [{ days: ['fri', 'sat'], from: '21:00', to: '04:00' }],
    timeZoneIsSet: false,
  });
  expectNear([zone.fences[0].center], [point(100, 0)]);
});

test('a polygon that crosses itself is refused, with the crossing marked', async ({ page, app }) => {
  await app.open(`/zones?zone=new&${NEAR_ORIGIN}`);
  await button(page, 'Draw a Polygon').click();
  await clickMap(page, point(-200, -200), point(200, 200), point(200, -200), point(-200, 200));
  await page.keyboard.press('Enter');
  await expect(page.getByText(/The outline crosses itself/)).toBeVisible();
  await expect(page.getByRole('img', { name: 'The problem is here' })).toBeVisible();
  await expect
    .poll(() => drawnIn(page, 'draw-dashes.cold'))
    .toContainEqual(expect.objectContaining({ user_role: 'refused' }));
  await expect(fenceCards(page)).toHaveCount(0);

  await page.keyboard.press('Backspace');
  await page.keyboard.press('Enter');
  await expect(fenceCards(page)).toHaveCount(1);
});

test('an import shows its bad row, takes a corrected column, and can then be bulk edited', async ({
  page,
  app,
}) => {
  const csv =
    'Manager,Name,Lat,Lon,Tags\nNorth,Soho,51.513,-0.136,shop\nEast,Leeds,153.8,-1.55,shop\nSouth,Bank,51.513,-0.089,kiosk\n';
  await app.open('/zones');
  await button(page, 'Import a file').click();
  await page
    .locator('input[type=file]')
    .setInputFiles({ name: 'stores.csv', mimeType: 'text/csv', buffer: Buffer.from(csv) });
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByRole('table', { name: 'Rejected rows' })).toContainText(/Row 3.*Latitude 153\.8/);
  await dialog.getByLabel('External id').selectOption('Manager');
  await expect
    .poll(async () => new Set((await drawnIn(page, 'zones-fill')).map(({ name }) => name)))
    .toEqual(new Set(['Soho', 'Bank']));
  expect((await app.get('/zones')).items).toEqual([]);
  await button(page, 'Import 2 zones').click();
  await expect(dialog).toBeHidden();

  await page.getByPlaceholder('Filter by tag').click();
  await page.getByRole('option', { name: 'shop' }).click();
  await page.keyboard.press('Escape');
  await expect(page.getByText('1 of 2 zones')).toBeVisible();
  await page.getByLabel('Select all').check();
  await button(page, 'Edit').click();
  await dialog.getByText('Capacity').click();
  await dialog.getByRole('textbox', { name: 'Capacity' }).fill('40');
  await button(page, 'Change 1 zone').click();
  await expect(dialog).toBeHidden();
  expect((await app.get('/zones')).items).toMatchObject([
    { name: 'Soho', externalId: 'North', capacity: 40 },
    { name: 'Bank', externalId: 'South', capacity: null },
  ]);
});
