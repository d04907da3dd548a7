import { randomBytes } from 'node:crypto';
import { campaignFor, circle, position } from '../support/places';
import { expect, test } from './support/fixtures';
import { expectAccessible, expectToFit } from './support/looks';
import { addPerson, become, button, choose, goTo } from './support/people';

const steps = (page) => page.getByRole('list', { name: 'Steps' }).getByRole('listitem');
const messages = (page) => page.getByRole('list', { name: 'Messages' }).getByRole('listitem');

/** A device that talks to the server as the SDK does. */
async function addPhone(page, app) {
  const token = `ha_dt_${randomBytes(24).toString('hex')}`;
  const { deviceId } = await app.post('/sdk/register', { token });
  async function sync(...reports) {
    const response = await page.request.post(`/api/v1/apps/${app.id}/sdk/${deviceId}/sync`, {
      headers: { authorization: `Bearer ${token}` },
      data: { reports: reports.map((report) => ({ ...report, timestamp: Date.now() })), engine: 2 },
      failOnStatusCode: true,
    });
    return (await response.json()).actions;
  }
  return { deviceId, sync };
}

test('a funnel says how far messages got and why the rest stopped, and a viewer sees no device in it', async ({
  page,
  app,
  admin,
}) => {
  const zone = await app.post('/zones', { name: 'Gate', fences: [circle()] });
  await app.post('/campaigns', campaignFor([zone.id], { audience: { tags: 'not staff' } }));
  const phone = await addPhone(page, app);
  const [{ id }] = await phone.sync(
    { type: 'profile', alias: '<b>Ada</b>', permissions: { notifications: 'granted', location: 'in_use' } },
    { type: 'position', ...position(phone.deviceId) },
  );
  await phone.sync({ type: 'opened', id });
  await app.post('/positions', { positions: [position('guard', 500, Date.now() - 60_000)] });
  await app.patch('/devices/guard', { tags: ['staff'] });
  await app.post('/positions', { positions: [position('guard'), position('relayed')] });
  const { lon, lat } = position('tracker');
  await page.request.get(`/track/${app.publicKey}/osmand?id=tracker&lat=${lat}&lon=${lon}`);

  await app.open('/insights?tab=campaigns');
  await button(page, 'Welcome').click();
  await expect(steps(page)).toHaveText([
    /^Triggered\D+4100%/,
    /^Fired\D+375%/,
    /^Handed over\D+250%/,
    /^Delivered\D+125%/,
    /^Shown\D+125%/,
    /^Opened\D+125%/,
  ]);
  const stops = page.getByRole('region', { name: 'Why the rest stopped' });
  await expect(stops.getByRole('listitem')).toHaveText([/Not in the audience1/, /no push address\.1/]);
  await choose(page, page.getByRole('combobox', { name: 'State' }), 'Failed');
  await expect(messages(page)).toHaveText([/tracker.*no push address/]);
  await choose(page, page.getByRole('combobox', { name: 'State' }), 'Opened');
  await page.getByRole('link', { name: '<b>Ada</b>' }).click();

  await page.getByRole('tab', { name: 'Messages' }).click();
  await expect(steps(page).last()).toHaveText(/^Opened\D+1100%/);
  await expect(messages(page)).toHaveText([/^OpenedWelcome.*Come in.*In a reply/]);
  await expect(page.getByRole('region', { name: 'Reach' }).locator('dd')).toHaveText([
    'None',
    'Allowed',
    'Only while the app is in use',
  ]);
  await page.getByLabel('Language').fill('fr-CA');
  await button(page, 'Save profile').click();
  await expect.poll(async () => (await app.get(`/devices/${phone.deviceId}`)).language).toBe('fr-CA');
  await expectAccessible(page);

  await become(page, await addPerson(admin, 'viewer'));
  await app.open('/insights?tab=campaigns');
  await button(page, 'Welcome').click();
  await expect(steps(page)).toHaveCount(6);
  await expect(page.getByRole('region', { name: 'Messages' })).toHaveCount(0);
  await expect(page.getByRole('link', { name: 'Broadcasts' })).toHaveCount(0);
});

test('an operator tells a zone past the app’s limit, then schedules a broadcast and cancels it', async ({
  page,
  app,
  admin,
}) => {
  await app.open('/settings');
  await expect(page.getByRole('region', { name: 'E-mail' })).toContainText('Not set up');
  await page.getByRole('switch', { name: 'Limit how many one device gets' }).check();
  await page.getByLabel('At most').fill('1');
  await button(page, 'Save settings').click();
  await expect
    .poll(async () => (await app.get('')).notificationLimit)
    .toEqual({ max: 1, periodSeconds: 86_400 });

  const hall = await app.post('/zones', { name: 'Hall B', fences: [circle()] });
  await app.post('/campaigns', campaignFor([hall.id]));
  const phone = await addPhone(page, app);
  await phone.sync({ type: 'position', ...position(phone.deviceId) });
  await app.post('/positions', { positions: [position('inside'), position('outside', 5_000)] });

  await become(page, await addPerson(admin, 'operator'));
  await app.open(`/live?zone=${hall.id}`);
  await page.getByRole('link', { name: 'Message everyone here' }).click();
  await expect(page.getByRole('status', { name: 'Reach' })).toContainText('2 devices match now');
  await page.getByLabel('Title').fill('{zone.name} is closing');
  await page.getByLabel('Text').fill('Goodbye, {name}');
  await button(page, 'Review').click();
  await expect(page.getByText('{name} has no value on 2 devices')).toBeVisible();
  await page.getByLabel('Text').fill('Please use the north exit.');
  await page.getByRole('switch', { name: 'Urgent' }).check();
  await expectAccessible(page);
  await button(page, 'Review').click();
  await expect(page.getByRole('dialog')).toContainText(
    /everyone in Hall B now.*even to devices that have reached/,
  );
  expect((await app.get('/broadcasts')).items).toEqual([]);
  await button(page, 'Send now').click();

  await expect(messages(page)).toHaveText([/^Waiting/, /^Waiting/]);
  const notice = (await phone.sync()).find(({ title }) => title === 'Hall B is closing');
  await phone.sync({ type: 'shown', id: notice.id });
  await expect(steps(page).nth(3)).toHaveText(/^Shown\D+150%/);
  await button(page, 'Cancel the rest').click();
  await button(page, 'Cancel broadcast').click();
  await expect(page.getByRole('region', { name: 'Why the rest' })).toContainText('was cancelled.1');
  await expectAccessible(page);

  await goTo(page, 'Broadcasts');
  await button(page, 'New broadcast').click();
  await page.getByLabel('Text').fill('Doors open at nine');
  await page.getByText('A segment', { exact: true }).click();
  await page.getByText('Later', { exact: true }).click();
  await page.getByLabel('Goes out at').fill('2020-07-01T09:00');
  await button(page, 'Review').click();
  await expect(page.getByText('Choose a segment')).toBeVisible();
  await expect(page.getByText('Choose a time in the future')).toBeVisible();
  await page.getByText('All devices', { exact: true }).click();
  await page.getByLabel('Goes out at').fill('2099-07-01T09:00');
  await page.getByLabel('Title').fill('{zone.name}');
  await button(page, 'Review').click();
  await expect(page.getByText('no value for a device outside all zones')).toBeVisible();
  await page.getByLabel('Title').clear();
  await button(page, 'Review').click();
  await button(page, 'Schedule').click();
  await expect(page.getByText('To all devices · 1 Jul 2099, 09:00 BST')).toBeVisible();
  await button(page, 'Back').click();
  const rows = page.getByRole('list', { name: 'Broadcasts' }).getByRole('listitem');
  await expect(rows).toHaveText([/Scheduled.*About 3 devices/, /Handed over for 1 of 2 devices/]);
  await button(page, 'Cancel').click();
  await button(page, 'Cancel broadcast').click();
  await expect(rows.first()).toContainText('It did not go out');
  await expectToFit(page, 390);

  await app.open('/settings/audit');
  await expect(page.getByRole('button', { name: /^Cancelled Doors open at nine Broadcast/ })).toBeVisible();
});
