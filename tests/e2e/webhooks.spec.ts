import { Webhook } from 'standardwebhooks';
import { circle, position } from '../support/places';
import { startReceiver } from '../support/receiver';
import { expect, test } from './support/fixtures';
import { expectAccessible } from './support/looks';

test('a webhook is added from a preset, tested, and a message in its log is sent again', async ({
  app,
  page,
}) => {
  const receiver = await startReceiver();
  await app.open('/settings/webhooks');
  await page.getByRole('button', { name: 'Add a webhook' }).click();
  await page.getByRole('combobox', { name: 'Send to' }).click();
  await page.getByRole('option', { name: 'OneSignal' }).click();
  await page.getByLabel('Address').fill(receiver.url);
  await page.getByLabel('Device entered').check();
  await page.getByRole('button', { name: 'Save' }).click();
  await expect(page.getByText('Replace YOUR_APP_API_KEY with your own')).toBeVisible();
  await page.getByLabel('Header value').fill('Key abc');
  await page.getByRole('button', { name: /^Speed/ }).click();
  await page.getByLabel('Requests at once').fill('32');
  await page.getByRole('button', { name: 'Save' }).click();
  const secret = await page.getByRole('textbox', { name: 'Signing secret' }).inputValue();
  expect((await app.get('/webhooks')).items).toMatchObject([{ callsAtOnce: 32, batchSize: 1 }]);

  await page.getByRole('button', { name: 'Send a test' }).click();
  await expect(page.getByText('The test was delivered')).toBeVisible();
  const [{ raw, headers }] = receiver.calls;
  expect(new Webhook(secret).verify(raw, headers)).toMatchObject({
    events: [{ external_id: 'test-device' }],
  });
  expect(headers.authorization).toBe('Key abc');

  await app.post('/zones', { name: 'Stage', fences: [circle()] });
  await app.post('/positions', { positions: [position('phone')] });
  await page.getByRole('button', { name: /Delivered Device entered \S+ · \w+/ }).click();
  await page.getByRole('button', { name: 'Send again' }).click();
  await expect(page.getByRole('button', { name: /Delivered Device entered.*2 attempts/ })).toBeVisible();
  expect(receiver.calls[2].headers['webhook-id']).toBe(receiver.calls[1].headers['webhook-id']);
  await expectAccessible(page);
  await receiver.stop();
});
