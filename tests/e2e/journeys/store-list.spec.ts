import { readFile } from 'node:fs/promises';
import { expect as quickExpect, test } from '../support/fixtures';
import { addPerson, become, button, choose, goTo, pick } from '../support/people';

// Each step moves thousands of zones, beside whatever else the machine is testing.
const expect = quickExpect.configure({ timeout: 60_000 });

const STATES = ['TX', 'OK', 'KS', 'NE', 'CO', 'NM'];
const placeOf = (number: number) => ({
  lat: 30 + (number % 60) / 6,
  lon: -105 + Math.floor(number / 60) / 5,
});

function storeList(first: number, last: number, manager: string) {
  const rows = Array.from({ length: last - first + 1 }, (_, index) => {
    const number = first + index;
    const { lat, lon } = placeOf(number);
    return [number, `Store ${number}`, lat, lon, STATES[number % 6], `${manager} ${number}`].join();
  });
  const text = ['Store no,Name,Latitude,Longitude,state,manager', ...rows].join('\n');
  return { name: 'stores.csv', mimeType: 'text/csv', buffer: Buffer.from(text) };
}

/** Does the step, and fails unless the page said `progress` at some moment during it. */
async function withProgress(page, progress: string, step: () => Promise<unknown>) {
  const seen = await page.evaluateHandle((text) => {
    const watch = { shown: false };
    const observer = new MutationObserver(() => {
      watch.shown = document.body.textContent.includes(text);
      if (watch.shown) observer.disconnect();
    });
    observer.observe(document.body, { subtree: true, childList: true, characterData: true });
    return watch;
  }, progress);
  await step();
  expect(await seen.jsonValue(), `“${progress}” was shown`).toEqual({ shown: true });
}

test('a marketer with 3,000 stores edits one, imports a changed list, undoes that, targets a state and reads the overview', async ({
  page,
  app,
  admin,
}) => {
  test.slow();
  const dialog = page.getByRole('dialog');
  const zones = page.getByRole('list', { name: 'Zones' }).getByRole('listitem');
  const upload = (file, tally: string) =>
    withProgress(page, 'Reading the file…', async () => {
      await pick(page, button(page, 'Import and export'), 'Import a file');
      await page.locator('input[type=file]').setInputFiles(file);
      await expect(dialog.getByText(tally, { exact: true })).toBeVisible();
    });
  const confirm = () =>
    withProgress(page, 'Importing…', async () => {
      await dialog.getByRole('button', { name: /^Import [\d,]+ zones/ }).click();
      await expect(dialog).toBeHidden();
    });
  await become(page, await addPerson(admin, 'marketer', { appIds: [app.id] }));
  await app.open('/zones');
  await upload(storeList(1, 3_000, 'Ann'), '3,000 new');
  await confirm();

  await page.getByRole('searchbox', { name: 'Search zones' }).fill('ann 1234');
  await page.getByRole('button', { name: /^Store 1234/ }).click();
  await page.getByLabel(/^Radius/).fill('75 m');
  await page.keyboard.press('Enter');
  await button(page, 'Save zone').click();
  await expect(zones).toHaveText([/75 m radius/]);

  await upload(storeList(3, 3_001, 'Bo'), '1 new, 2,998 changed');
  const changes = dialog.getByRole('list', { name: 'Changes' }).getByRole('listitem');
  await expect(changes.first()).toHaveAttribute('aria-setsize', '2998');
  // Drawing every row is what would freeze the page.
  expect(await changes.count()).toBeLessThan(50);
  await dialog.getByRole('searchbox').fill('1234');
  await expect(changes).toHaveText(['Store 1234manager: Ann 1234 → Bo 1234']);
  await dialog.getByRole('tab', { name: 'No longer listed (2)' }).click();
  await expect(dialog.getByRole('list', { name: 'No longer listed' })).toContainText(/Store 1.*Store 2/);
  await dialog.getByLabel('Disable them').check();
  await confirm();
  await app.open('/zones?q=1234&show=manager');
  await expect(zones).toHaveText([/manager: Bo 1234 · 75 m radius/]);
  expect((await app.get('/zones?externalId=1')).items).toMatchObject([{ enabled: false }]);

  await pick(page, button(page, 'Import and export'), 'Undo an import or bulk edit');
  await dialog.getByRole('listitem').filter({ hasText: '1 new, 3,000 changed' }).getByRole('button').click();
  await button(page.getByRole('dialog', { name: 'Undo this import?' }), 'Undo').click();
  await expect(page.getByText('Undone: 1 removed, 3,000 put back')).toBeVisible();
  await expect(zones).toHaveText([/manager: Ann 1234 · 75 m radius/]);

  await button(page, 'Clear').click();
  await choose(page, page.getByPlaceholder('Filter by property'), 'state');
  await page.getByRole('option', { name: /^TX/ }).click();
  await page.keyboard.press('Escape');
  await expect(page.getByText('500 of 3,000 zones')).toBeVisible();
  await page.getByLabel('Select all').check();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    pick(page, button(page, 'Export'), 'As CSV'),
  ]);
  expect((await readFile(await download.path(), 'utf8')).match(/,TX,/g)).toHaveLength(500);
  await button(page, 'Edit').click();
  await dialog.getByLabel('Radius').fill('120');
  await button(page, 'Change 500 zones').click();
  await expect(zones.first()).toContainText('120 m radius');
  await withProgress(page, 'Undoing…', async () => {
    await button(page.getByRole('status').filter({ hasText: 'Changed 500 zones' }), 'Undo').click();
    await expect(zones.first()).toContainText('200 m radius');
  });

  await goTo(page, 'Campaigns');
  await page.getByRole('link', { name: /^Welcome/ }).click();
  await page.getByLabel('Name', { exact: true }).fill('Texas offer');
  await button(page, 'Pick zones by property').click();
  await page.getByRole('option', { name: 'state' }).click();
  await page.getByRole('combobox', { name: 'Values' }).fill('TX');
  await page.keyboard.press('Enter');
  await expect(page.getByText('500 of 3,000 zones match')).toBeVisible();
  await page.getByLabel('Title').fill('Howdy');
  await button(page, 'Publish').click();
  await button(page, 'Publish now').click();
  await expect(page.getByRole('row', { name: /Texas offer/ })).toContainText('Live');
  const positions = [6, 7].map((number) => ({ deviceId: `shopper-${number}`, ...placeOf(number) }));
  expect((await app.post('/positions', { positions })).actions).toMatchObject([{ deviceId: 'shopper-6' }]);

  await goTo(page, 'Overview');
  await expect(page.getByRole('link', { name: /Texas offer/ }).first()).toBeVisible();
  await expect(page.getByText('2 devices in your 3,000 zones')).toBeVisible();
});
