import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { bearer, clientFor } from '../../api/support/client';
import { circle } from '../../support/places';
import { startServerProcess } from '../../support/server-process';
import { ADMIN, expect, test } from '../support/fixtures';
import { expectAccessible } from '../support/looks';
import { button, signInWithPassword } from '../support/people';

const PASSWORD = 'another long password';
const valueOf = (page, name) => page.getByRole('textbox', { name }).inputValue();
const section = (page, name) =>
  page.getByRole('navigation', { name: 'Settings' }).getByRole('link', { name });

test('an admin adds an app, invites a marketer and an operator, rotates a key and restores a backup', async ({
  page,
  app,
  server,
}) => {
  test.slow();
  await app.open('/settings');
  await page.getByRole('button', { name: /^Switch app/ }).click();
  await page.getByRole('menuitem', { name: 'New app' }).click();
  await page.getByRole('dialog').getByLabel('Name', { exact: true }).fill('Harbour');
  await button(page, 'Create app').click();
  const [id, oldKey] = [await valueOf(page, 'App id'), await valueOf(page, 'Secret key')];
  const withKey = (key, { url } = server) => clientFor(`${url}/api/v1/apps/${id}`, bearer(key));
  await withKey(oldKey).post('/zones', { name: 'Ferry quay', fences: [circle()] });
  await button(page, 'Done').click();
  await expect(button(page, 'Switch app: Harbour')).toBeVisible();

  await page.getByRole('link', { name: 'Settings' }).click();
  await section(page, 'People').click();
  const links = {};
  for (const role of ['Marketer', 'Operator']) {
    await button(page, 'Invite someone').click();
    await page.getByLabel('Email').fill(`harbour-${role}@example.com`);
    await page.getByRole('radio', { name: role }).check();
    await button(page, 'Create link').click();
    links[role] = await valueOf(page, 'Invitation link');
    await button(page, 'Done').click();
  }
  await expect(page.getByRole('row', { name: /harbour-operator/ })).toContainText('OperatorHarbour');
  await expectAccessible(page);

  await section(page, 'Keys').click();
  await button(page, 'Actions for Secret key').click();
  await page.getByRole('menuitem', { name: 'Rotate' }).click();
  await button(page, 'Rotate key').click();
  const newKey = await valueOf(page, 'New secret key');
  await button(page, 'Done').click();
  const statuses = (at?) =>
    Promise.all([oldKey, newKey].map(async (key) => (await withKey(key, at).send('GET', '/zones')).status));
  expect(await statuses()).toEqual([200, 200]);
  await expectAccessible(page);
  await page
    .getByRole('row', { name: /In 1 day/ })
    .getByRole('button')
    .click();
  await page.getByRole('menuitem', { name: 'Revoke' }).click();
  await button(page, 'Revoke').click();
  await expect(page.getByText('Revoked Secret key (old)')).toBeVisible();
  expect(await statuses()).toEqual([401, 200]);

  for (const [role, link] of Object.entries(links)) {
    await page.goto('about:blank');
    await page.context().clearCookies();
    await page.goto(link);
    await page.getByLabel('Name').fill(role);
    await page.getByLabel('Password', { exact: true }).fill(PASSWORD);
    await button(page, 'Create account').click();
    await expect(button(page, `User menu: ${role}`)).toBeVisible();
    await expect(button(page, 'Switch app: Harbour')).toBeVisible();
  }
  await page.goto('about:blank');
  await page.context().clearCookies();

  const file = path.join(server.dataDir, 'nightly.backup');
  await server.command('backup', file);
  const folder = path.join(server.dataDir, 'backups');
  const spare = await startServerProcess({ BACKUP_DIR: folder });
  try {
    await spare.stop();
    await spare.command('restore', file);
    await spare.start();
    expect(await statuses(spare)).toEqual([401, 200]);
    await page.goto(`${spare.url}/settings/people?app=${id}`);
    await signInWithPassword(page, ADMIN);
    await expect(page.getByRole('table', { name: 'People' })).toContainText('harbour-operator@example.com');
    await section(page, 'Audit trail').click();
    await expect(page.getByRole('list', { name: 'Changes' })).toContainText('Ferry quay');

    await section(page, 'Status').click();
    const backups = page.getByRole('region', { name: 'Backups' });
    await expect(page.getByRole('region', { name: 'Database', exact: true })).toContainText('embedded');
    await expect(backups).toContainText('Read back whole');
    await expectAccessible(page);
    rmSync(folder, { recursive: true });
    writeFileSync(folder, 'in the way');
    await button(page, 'Back up now').click();
    await expect(backups).toContainText('The last backup failed');
    await page.getByRole('link', { name: 'Overview' }).click();
    await page.getByRole('link', { name: /The last backup failed/ }).click();
    await expect(backups).toContainText('Check that BACKUP_DIR is a folder');
    await page.goto('about:blank');
  } finally {
    await spare.remove();
  }
});
