import { circle, position } from '../support/places';
import { startWebPush } from '../support/push/web';
import { expect, test } from './support/fixtures';
import { expectAccessible, expectToFit } from './support/looks';
import { allowPush, openPhone, workerOf } from './support/phone';

test('on a phone, a rule is written with the form, and its incident is pushed there and opens', async ({
  app,
  admin,
  browser,
  server,
}) => {
  const zone = await app.post('/zones', { name: 'Main stage', fences: [circle()], capacity: 2 });
  const service = await startWebPush();
  const { context, phone, close } = await openPhone(browser, server, [], {
    storageState: { cookies: admin.cookies, origins: [] },
  });
  const press = (name: string) => phone.getByRole('button', { name, exact: true }).click();
  await allowPush(context, service);
  await phone.goto(`/alerts?app=${app.id}&tab=rules`);
  await press('Add a rule');
  await phone.getByRole('menuitem', { name: 'Over capacity' }).click();
  await phone.getByRole('textbox', { name: 'Limit' }).fill('90');
  await phone.getByRole('combobox', { name: 'Zones' }).click();
  await phone.getByRole('option', { name: 'Main stage' }).click();
  await phone.getByRole('combobox', { name: 'E-mail' }).fill('duty@example.com');
  await phone.keyboard.press('Enter');
  await expect(phone.getByRole('dialog')).toContainText('No e-mail will be sent');
  await expectAccessible(phone);
  await press('Add to the rules');
  await expect(
    phone.getByText('When the zone is “Main stage” and the share of capacity is over 90%'),
  ).toBeVisible();
  await press('Save rules');
  await expect(phone.getByText('Version 1 is in force')).toBeVisible();
  await expectToFit(phone, 390);
  expect((await app.get('/alert-rules')).rules).toMatchObject([
    {
      conditions: { all: [{ value: zone.id }, { fact: 'occupancy_percent', value: 90 }] },
      event: { params: { notify_emails: ['duty@example.com'] } },
    },
  ]);

  await press('Alert me on this device');
  await press('Turn on');
  await press('Send a test');
  await expect(phone.getByText('push service took it')).toBeVisible();
  const worker = await workerOf(context, server.url);
  await app.post('/positions', { positions: [position('a'), position('b')] });
  await expect.poll(() => service.received).toHaveLength(2);
  const { content } = service.received[1];
  await worker.push(content);
  await expect.poll(worker.onScreen).toMatchObject([{ title: 'Over capacity: Main stage' }]);
  await worker.tap(content.tag);
  await phone.goto((await worker.opened())[0]);
  await expect(phone.getByRole('region', { name: 'The incident you opened' })).toContainText('100% full');
  await press('This device is alerted');
  await press('Turn off');
  await expect(phone.getByRole('button', { name: 'Turn on' })).toBeVisible();
  await close();
  await service.stop();
});
