import { MESSAGE, campaignFor, circle, point } from '../support/places';
import { expect, test } from './support/fixtures';
import { expectAccessible } from './support/looks';
import { at, openPhone } from './support/phone';

test('a paired phone gets one message online and one offline, and the dashboard shows one firing of each', async ({
  page,
  app,
  admin,
  browser,
  server,
}) => {
  // The phone jumps from zone to zone, faster than the filter would believe.
  await admin.api.patch(`/apps/${app.id}`, { noiseFilter: null });
  for (const [name, east] of [
    ['Stage', 0],
    ['Bar', 600],
  ]) {
    const zone = await app.post('/zones', { name, fences: [circle(east)] });
    await app.post(
      '/campaigns',
      campaignFor([zone.id], {
        name: `${name} offer`,
        actions: [{ ...MESSAGE, title: `Hello at the ${name}` }],
      }),
    );
  }
  await app.open('/devices');
  await page.getByRole('link', { name: 'Connect a device' }).first().click();
  await expect(page.getByText('A phone cannot reach this address')).toBeVisible();
  const code = await page.getByLabel('Pairing code').innerText();
  await expectAccessible(page);

  const { context, phone, close } = await openPhone(browser, server);
  await phone.goto('/phone');
  await phone.getByLabel('Six-digit code').fill(code);
  await phone.getByRole('button', { name: 'Pair' }).click();
  await phone.getByRole('button', { name: 'Share my location' }).click();
  await expect(phone.getByRole('region', { name: 'Nearby campaigns' })).toContainText('Stage · 400 m away');
  await expect(page.getByRole('region', { name: 'Arrivals' })).toContainText(/Demo phone \w+ was seen/);

  const messages = phone.getByRole('article');
  await context.setGeolocation(at(0));
  await expect(messages).toHaveText([/Hello at the Stage/]);
  await context.setOffline(true);
  await context.setGeolocation(at(600));
  await expect(messages).toHaveText([/Hello at the Bar.*Fired offline/, /Hello at the Stage/]);
  expect((await app.get('/decisions')).items).toHaveLength(1);
  await expectAccessible(phone);

  await context.setOffline(false);
  await expect(phone.getByText('Online', { exact: true })).toBeVisible();
  await phone.reload();
  await expect(phone.getByText('Online', { exact: true })).toBeVisible();
  await expect(messages).toHaveCount(2);
  await close();

  await page.getByRole('link', { name: /^Demo phone/ }).click();
  const decisions = page.getByRole('list', { name: 'Decisions' }).getByRole('listitem');
  await expect(decisions).toHaveText([/Bar offer/, /Stage offer/]);
  expect((await app.get('/decisions')).items).toHaveLength(2);
});

test('the QR code’s link pairs a phone once, and the phone explains a denied permission and a missing HTTPS', async ({
  app,
  browser,
  server,
}) => {
  const { ticket } = await app.post('/pairings');
  const { context, phone, close } = await openPhone(browser, server, []);
  await phone.goto(`/phone#${ticket}`);
  await phone.getByRole('button', { name: 'Share my location' }).click();
  await expect(phone.getByRole('alert').filter({ hasText: 'Location is blocked' })).toBeVisible();
  await context.grantPermissions(['geolocation']);
  await phone.getByRole('button', { name: 'Try again' }).click();
  await expect(phone.getByText('In no zone')).toBeVisible();

  // Loopback always counts as secure, so the page is told otherwise.
  await phone.addInitScript(() => Object.defineProperty(window, 'isSecureContext', { value: false }));
  await phone.reload();
  await expect(phone.getByText('This page needs HTTPS')).toBeVisible();
  await phone.getByRole('button', { name: 'Unpair this phone' }).click();
  await expect(phone.getByLabel('Six-digit code')).toBeVisible();
  // Scanning the code again loads the page afresh.
  await phone.goto('about:blank');
  await phone.goto(`/phone#${ticket}`);
  await expect(phone.getByText('That code is wrong, used or expired.')).toBeVisible();
  await close();
});

test('a tracker’s guide gives an address that works, and shows why a point was dropped', async ({
  page,
  app,
}) => {
  await app.post('/zones', { name: 'Stage', fences: [circle()] });
  await app.open('/devices/connect?with=osmand');
  await page.getByLabel('Device id').fill('van & driver');
  await page.getByRole('button', { name: 'Make its address' }).click();
  const arrivals = page.getByRole('region', { name: 'Arrivals' });
  await expect(arrivals).toContainText('Waiting for the first position');
  const address = await page.getByRole('textbox', { name: 'Address' }).inputValue();
  const send = ([lon, lat]) =>
    fetch(address.replace(/\{(\d)\}/g, (_, place) => [lat, lon, Date.now(), 5, 0, 1][place]));
  await send([0, 0]);
  await expect(arrivals).toContainText(/A point from van & driver was dropped.*no fix/);
  await expectAccessible(page);
  await send(point());
  await expect(arrivals).toContainText(/van & driver was seen.*In Stage/);
  await expect(arrivals).not.toContainText('dropped');
});
