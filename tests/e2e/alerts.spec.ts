import { alertRule, when } from '../support/alert-rules';
import { circle, position } from '../support/places';
import { expect, test } from './support/fixtures';

async function typeRules(page, text: string) {
  await page.locator('.monaco-editor .view-lines').click();
  await page.keyboard.press('ControlOrMeta+A');
  await page.keyboard.press('Delete');
  await page.keyboard.type(text);
}

test('a rule typed in Monaco raises a toast, and repeats after its coalescence', async ({ app, page }) => {
  await app.post('/zones', { name: 'Main stage', fences: [circle()] });
  await app.open('/alerts?tab=rules');
  const params = { title: 'Crowding', text: '{{zone_count}} at {{zone_name}}', coalescence: 2 };
  const rule = alertRule([when('zone_count', 'greaterThan', 2)], params);
  await typeRules(page, JSON.stringify({ rules: [rule] }));
  await expect(
    page.getByText('When the count is over 2, show “Crowding”, and again every 2 seconds'),
  ).toBeVisible();
  await expect(page.getByText('No zone matches right now')).toBeVisible();
  await page.getByRole('button', { name: 'Save rules' }).click();
  await expect(page.getByText('Version 1 is in force')).toBeVisible();

  await page.getByRole('link', { name: 'Zones' }).click();
  await app.post('/positions', { positions: ['a', 'b', 'c'].map((id) => position(id)) });
  await expect(page.getByRole('region', { name: 'New alerts' })).toContainText('3 at Main stage');
  const times = async () => (await app.get('/alerts')).items.map(({ timestamp }) => Date.parse(timestamp));
  await expect.poll(async () => (await times()).length).toBeGreaterThan(1);
  const [second, first] = await times();
  expect(second - first).toBeGreaterThanOrEqual(2_000);
  await app.put('/alert-rules', { rules: [] });
});

test('the editor names the line of an error, completes zone names, and restores an old version', async ({
  app,
  page,
}) => {
  await app.post('/zones', { name: 'Main stage', fences: [circle()] });
  const first = [alertRule([when('zone_name', 'equal', 'main stage')])];
  await app.put('/alert-rules', { rules: first });
  await app.open('/alerts?tab=rules');
  const problems = page.getByRole('group', { name: 'Problems' });
  await expect(problems).toHaveText(
    'Line 6: No enabled zone has the name “main stage”. Did you mean “Main stage”?',
  );

  // Problems are listed before the editor has loaded. It splits lines into tokens once it can also complete them.
  await expect(page.locator('.view-lines').getByText('"zone_name"', { exact: true })).toBeVisible();
  await problems.getByRole('button').click();
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('Control+Space');
  await page.locator('.suggest-widget').getByText('"Main stage"').first().click();
  await expect(page.getByText('Matches now: Main stage')).toBeVisible();
  await page.keyboard.press('ControlOrMeta+S');
  await expect(page.getByText('Version 2 is in force')).toBeVisible();

  await typeRules(page, JSON.stringify({ rules: [{ conditions: { all: [when('weather', 'equal', 1)] } }] }));
  await expect(problems).toContainText('Line 1: There is no fact "weather"');
  await expect(page.getByRole('button', { name: 'Save rules' })).toBeDisabled();

  await page.getByRole('button', { name: 'Versions' }).click();
  await expect(page.locator('.monaco-diff-editor .line-insert').first()).toBeVisible();
  await page.getByRole('combobox', { name: 'Version' }).click();
  await page.getByRole('option', { name: /Version 1/ }).click();
  await page.getByRole('button', { name: 'Restore version 1' }).click();
  await page.getByRole('button', { name: 'Discard' }).click();
  await expect(page.getByText('Version 3 is in force')).toBeVisible();
  expect((await app.get('/alert-rules')).rules).toEqual(first);
});

test('seven open tabs all load, and each shows the toast', async ({ app, context }) => {
  await app.post('/zones', { name: 'Main stage', fences: [circle()] });
  const tabs = [];
  for (let count = 0; count < 7; count++) {
    tabs.push(await context.newPage());
    await tabs[count].goto(`/alerts?app=${app.id}`);
    await expect(tabs[count].getByText('No alerts yet')).toBeVisible();
  }
  await app.put('/alert-rules', { rules: [alertRule([when('zone_count', 'equal', 0)], { title: 'Empty' })] });
  for (const tab of tabs)
    await expect(tab.getByRole('region', { name: 'New alerts' })).toContainText('Empty');
});
