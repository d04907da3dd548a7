import { ADDRESS_LIST, startGeocoder } from '../support/geocoder';
import { startServerProcess } from '../support/server-process';
import { expect, test as base } from './support/fixtures';

const test = base.extend({
  server: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const geocoder = await startGeocoder();
      geocoder.statuses.push(200, 429);
      const server = await startServerProcess({ PHOTON_URL: geocoder.url });
      await use(server);
      await server.remove();
      geocoder.close();
    },
    { scope: 'worker', timeout: 120_000 },
  ],
});

test('stores are imported by their addresses, and customers are imported, tagged and untagged again', async ({
  page,
  app,
}) => {
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  async function choose(text: string) {
    await press('Import and export');
    await page.getByRole('menuitem', { name: 'Import a file' }).click();
    await page
      .locator('input[type=file]')
      .setInputFiles({ name: 'list.csv', mimeType: 'text/csv', buffer: Buffer.from(text) });
  }

  await app.open('/zones');
  await choose(ADDRESS_LIST);
  await press('Look up the address of 4 stores');
  const review = page.getByRole('dialog', { name: 'Check the doubtful addresses' });
  await expect(review).toContainText('Only a street was found');
  await review.getByRole('button', { name: 'The store’s position' }).press('ArrowRight');
  await press('Accept');
  await expect(review).toContainText('Nothing was found');
  await press('Skip');
  await press('Import 3 zones');
  await expect(page.getByText('Imported list.csv: 3 new')).toBeVisible();
  const [north, , elm] = (await app.get('/zones')).items.map(({ fences }) => fences[0].center);
  expect(north).toEqual([-72.59, 42.101]);
  expect(elm[0]).toBeGreaterThan(-72.5);

  await app.patch('/devices/phone', { alias: '0042', properties: { Points: 5 } });
  await app.open('/devices');
  await choose('Customer id,Tags,Points\n0042,gold,120\n0043,gold,7');
  await expect(page.getByRole('dialog')).toContainText('Points: 5 → 120');
  await press('Import 1 device');
  await page.getByLabel('Select all shown').check();
  await press('Tag');
  await page.getByRole('combobox', { name: 'Add tags' }).pressSequentially('vip,');
  await press('Change 1 device');
  const row = page.getByRole('row', { name: /0042/ });
  await expect(row).toContainText('goldvip');
  await page
    .getByRole('status')
    .filter({ hasText: 'Changed the tags' })
    .getByRole('button', { name: 'Undo' })
    .click();
  await expect(row).not.toContainText('vip');
  await expect(row).toContainText('gold');
});
