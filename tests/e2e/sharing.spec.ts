import { once } from 'node:events';
import { createServer } from 'node:http';
import { circle, position } from '../support/places';
import { expect, test } from './support/fixtures';
import { expectAccessible } from './support/looks';

test('a link in words to one zone is embedded in another site', async ({ app, page, context }) => {
  await app.post('/zones', { name: 'Pool', capacity: 2, fences: [circle()] });
  await app.post('/zones', { name: 'Staff room', capacity: 2, fences: [circle(1_000)] });
  await app.post('/positions', { positions: [position('swimmer')] });
  await app.open('/live');
  await page.getByRole('button', { name: 'Share' }).click();
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Who the link is for').fill('Our site');
  await dialog.getByRole('radio', { name: 'Words' }).check();
  await dialog.getByPlaceholder('Every zone with a capacity').click();
  await page.getByRole('option', { name: 'Pool' }).click();
  await dialog.getByLabel('Who the link is for').click();
  await dialog.getByRole('button', { name: 'Create link' }).click();
  await expect(dialog).toContainText('Words · Pool');
  const url = await dialog.getByRole('textbox', { name: 'Link for Our site' }).inputValue();
  const code = await dialog.getByRole('textbox', { name: 'Code for your own site' }).inputValue();

  await page.goto('about:blank');
  await context.clearCookies();
  await page.goto(url);
  await expect(page.getByRole('listitem')).toHaveText(['PoolBusy']);
  await expectAccessible(page);

  const site = createServer((_, response) => response.setHeader('content-type', 'text/html').end(code));
  await once(site.listen(0, '127.0.0.1'), 'listening');
  try {
    await page.goto(`http://127.0.0.1:${site.address().port}`);
    await expect(page.frameLocator('iframe').getByRole('listitem')).toHaveText(['PoolBusy']);
  } finally {
    site.close().closeAllConnections();
  }
});
