import { point } from '../../support/places';
import { drawAllFourShapes, expectAllFourShapes } from '../support/drawing';
import { ADMIN, expect, test } from '../support/fixtures';
import { NEAR_ORIGIN, clickMap, drawnIn, expectLibrary } from '../support/map';

test('someone signs in, draws a zone, publishes a message and sees a phone get it, and a restart loses nothing', async ({
  page,
  app,
  server,
}) => {
  const button = (name) => page.getByRole('button', { name, exact: true });
  const inside = point(-200, 250);
  await page.context().clearCookies();
  await app.open(`/zones?${NEAR_ORIGIN}`);
  await page.getByLabel('Email').fill(ADMIN.email);
  await page.getByLabel('Password', { exact: true }).fill(ADMIN.password);
  await button('Sign in').click();
  await expectLibrary(page, 'maplibregl');
  await drawAllFourShapes(page, 'Grounds');

  await page.getByRole('link', { name: 'Campaigns' }).click();
  await page.getByRole('link', { name: /^Welcome/ }).click();
  await expect(page.getByText('It has no zones.')).toBeVisible();
  await expect.poll(() => drawnIn(page, 'zones-fill')).not.toEqual([]);
  await clickMap(page, inside);
  await button('Publish').click();
  await button('Publish now').click();
  await expect(page.getByText('Published Welcome')).toBeVisible();
  await expect(page.getByRole('row', { name: /Welcome/ })).toContainText('Live');

  await page.getByRole('link', { name: 'Live', exact: true }).click();
  await expect(button('Grounds: 0')).toBeVisible();
  const { actions } = await app.post('/positions', {
    positions: [{ deviceId: 'phone', lon: inside[0], lat: inside[1] }],
  });
  expect(actions).toMatchObject([{ deviceId: 'phone', type: 'message', title: 'Welcome, friend' }]);
  await expect(button('Grounds: 1')).toBeVisible();

  await page.goto('about:blank');
  await server.restart();
  await app.open('/live');
  await expect(button('Grounds: 1')).toBeVisible();
  expectAllFourShapes((await app.get('/zones')).items[0].fences);
  expect((await app.get('/campaigns')).items).toMatchObject([{ name: 'Welcome', status: 'active' }]);
});
