import { campaignFor, circle, position } from '../support/places';
import { totp } from '../support/totp';
import { expect, test } from './support/fixtures';
import { expectAccessible } from './support/looks';
import { addPerson, become, button, signInWithPassword } from './support/people';

test('settings are checked, warn before they delete history, and do not overwrite another’s edit unasked', async ({
  page,
  app,
  problems,
}) => {
  // Once the app is deleted, its stream of alerts may ask for it again before the page has gone.
  problems.allow(/status of (404|409)/);
  await app.open('/settings');
  await page.getByLabel('Near', { exact: true }).fill('50');
  await button(page, 'Save settings').click();
  await expect(page.getByText('Each band must end farther away')).toBeVisible();
  await expectAccessible(page);
  await page.getByLabel('Near', { exact: true }).fill('4');
  await page.getByRole('switch', { name: 'Keep positions' }).press('Space');
  await app.patch('', { eventRetentionDays: 900 });
  await button(page, 'Save settings').click();
  await button(page, 'Save and delete').click();
  await button(page, 'Replace it with mine').click();
  await expect(page.getByLabel('Keep events for')).toHaveValue('900 days');
  expect(await app.get('')).toMatchObject({
    beaconBands: { near: 4 },
    keepFixes: false,
    eventRetentionDays: 900,
  });

  await button(page, 'Archive app').click();
  await button(page, 'Archive').click();
  await expect(button(page, 'Bring app back')).toBeVisible();
  await expect(app.post('/positions', { positions: [position('a')] })).rejects.toThrow('archived');
  await button(page, 'Delete app').click();
  await page.getByLabel('Type the app’s name').fill(app.name);
  await button(page, 'Delete for good').click();
  await page.waitForURL(/\/overview/);
  await expect(app.get('')).rejects.toThrow('401');
});

test('a configuration is previewed before it is imported or promoted, and the audit trail undoes a deletion', async ({
  page,
  app,
  admin,
}) => {
  const sandbox = await admin.api.post('/apps', {
    name: 'Trials',
    environment: 'sandbox',
    timeZone: app.timeZone,
  });
  await admin.api.post(`/apps/${sandbox.id}/zones`, { name: 'New stage', fences: [circle(500)] });
  await app.post('/zones', { name: 'Old stage', fences: [circle()] });
  const names = async () => (await app.get('/zones')).items.map(({ name }) => name).sort();
  await app.open('/settings/configuration');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: 'Download configuration' }).click(),
  ]);
  await page.locator('input[type=file]').setInputFiles(await download.path());
  await expect(page.getByText('Nothing would change')).toBeVisible();
  await button(page, 'Cancel').click();

  await page.getByRole('combobox', { name: 'Promote to this app from' }).click();
  await page.getByRole('option', { name: 'Trials' }).click();
  await button(page, 'Preview changes').click();
  await page.getByLabel('Also delete').check();
  await expect(page.getByRole('list', { name: 'Changes' })).toHaveText(
    'DeleteZoneOld stageCreateZoneNew stage',
  );
  expect(await names()).toEqual(['Old stage']);
  await button(page, 'Promote').click();
  await expect(page.getByRole('dialog')).toBeHidden();
  expect(await names()).toEqual(['New stage']);

  await page.getByRole('link', { name: 'Audit trail' }).click();
  await page.getByRole('button', { name: /^Deleted Old stage/ }).click();
  await expect(page.getByText('Radius: 100 m')).toBeVisible();
  await expectAccessible(page);
  await button(page, 'Restore to before this').click();
  await button(page, 'Restore').click();
  await expect(page.getByText('Restored Old stage')).toBeVisible();
  expect(await names()).toEqual(['New stage', 'Old stage']);
});

test('someone changes their password, turns on two-factor, and then needs a code or a backup code to sign in', async ({
  page,
  app,
  admin,
  problems,
}) => {
  problems.allow(/status of 401/);
  const person = await addPerson(admin, 'viewer');
  await become(page, person);
  await app.open('/account');
  await button(page, 'Change password').click();
  await page.getByLabel('Current password', { exact: true }).fill(person.password);
  await page.getByLabel('New password', { exact: true }).fill((person.password = 'a changed password'));
  await page.keyboard.press('Enter');
  await expect(page.getByText('Your password is changed')).toBeVisible();
  await button(page, 'Turn on').click();
  await page.getByLabel('Current password', { exact: true }).fill(person.password);
  await button(page, 'Continue').click();
  const secret = await page.getByRole('textbox', { name: 'Or type this key' }).inputValue();
  const [backupCode] = (await page.getByRole('dialog').locator('pre').innerText()).split('\n');
  await expectAccessible(page);
  await page.getByLabel('Enter the code').fill(totp(secret));
  await page.keyboard.press('Enter');
  await expect(button(page, 'Turn off')).toBeVisible();

  for (const code of [() => totp(secret), () => backupCode]) {
    await page.goto('about:blank');
    await page.context().clearCookies();
    await app.open('/account');
    await signInWithPassword(page, person);
    await page.getByLabel('Code').fill('12345');
    await button(page, 'Continue').click();
    await expect(page.getByText('That code is wrong')).toBeVisible();
    await page.getByLabel('Code').fill(code());
    await button(page, 'Continue').click();
    await expect(button(page, 'Turn off')).toBeVisible();
  }
  await button(page, 'Sign out everywhere else').click();
  await expect(page.getByText(/^Since/)).toHaveCount(1);
});

test('each role is offered what the permission table allows, and no page asks for more', async ({
  page,
  app,
  admin,
}) => {
  const zone = await app.post('/zones', { name: 'Stage', fences: [circle()] });
  await app.post('/campaigns', campaignFor([zone.id]));
  await app.post('/positions', { positions: [position('phone')] });
  const offers = {
    admin: [
      ['General', 'Keys', 'Push', 'Webhooks', 'Export and import', 'Audit trail', 'API reference'],
      1,
      1,
    ],
    marketer: [['General', 'Audit trail', 'API reference'], 1, 0],
    operator: [['General', 'Audit trail', 'API reference'], 0, 0],
    viewer: [['General', 'API reference'], 0, 0],
  };
  for (const [role, [sections, campaigns, erasure]] of Object.entries(offers)) {
    await become(page, await addPerson(admin, role, { appIds: [app.id] }));
    await app.open('/settings/people');
    await expect(page.getByText('Your role cannot open this')).toBeVisible();
    await expect(page.getByRole('navigation', { name: 'Settings' }).getByRole('link')).toHaveText(sections);
    await page.getByRole('link', { name: 'Campaigns' }).click();
    await expect(page.getByRole('link', { name: 'Welcome' })).toBeVisible();
    await expect(page.getByRole('main').getByText('New campaign')).toHaveCount(campaigns);
    await page.getByRole('link', { name: 'Devices' }).click();
    await page.getByRole('link', { name: 'phone', exact: true }).click();
    await expect(
      page.getByText(role === 'viewer' ? 'Whereabouts are hidden' : /Seen (just|\d)/),
    ).toBeVisible();
    await expect(button(page, 'This device’s data')).toHaveCount(erasure);
    await expect(page.getByText('Whereabouts are hidden')).toHaveCount(role === 'viewer' ? 1 : 0);
  }
});

test('the API reference needs no sign-in, and shows a route’s fields and who may call it', async ({
  page,
  app,
}) => {
  await page.context().clearCookies();
  await app.open('/reference');
  await page.getByRole('searchbox').fill('post zones create');
  await page.getByRole('button', { name: /^POST …\/zones Create/ }).click();
  await expect(page.getByText('Open to: admin, marketer, operator, secret key.')).toBeVisible();
  await page
    .locator('p', { hasText: /^fences/ })
    .first()
    .getByRole('button')
    .click();
  await expect(page.getByText('radiusMeters')).toBeVisible();
  await expectAccessible(page);
});
