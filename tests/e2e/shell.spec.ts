import { circle } from '../support/places';
import { startServerProcess } from '../support/server-process';
import { ADMIN, expect, test } from './support/fixtures';
import { expectAccessible } from './support/looks';
import { drawnIn, mapSettled, onMap, setMapSettings } from './support/map';
import { button, fillSetupForm } from './support/people';

test('the printed link leads to an admin, a first app and its keys; signing in returns to the page asked for', async ({
  page,
  problems,
}) => {
  // Signing out can overtake a request of the page that is being left.
  problems.allow(/status of 401.*\/api\/v1\/apps\/\d/);
  const fresh = await startServerProcess();
  try {
    await fillSetupForm(page, fresh);
    await expectAccessible(page);
    await button(page, 'Create account').click();

    await expect(button(page, 'Create app')).toBeVisible();
    await page.getByLabel('Name', { exact: true }).fill('Harbour');
    await button(page, 'Create app').click();
    const [id, key] = await Promise.all(
      ['App id', 'Secret key'].map((name) => page.getByRole('textbox', { name }).inputValue()),
    );
    const answer = await fetch(`${fresh.url}/api/v1/apps/${id}/zones`, {
      headers: { authorization: `Bearer ${key}` },
    });
    expect(answer.status).toBe(200);
    await page.getByRole('link', { name: /^Add a zone/ }).click();
    await expect(page.getByText('No zones yet')).toBeVisible();

    await page.getByRole('button', { name: /^User menu/ }).click();
    await page.getByRole('menuitem', { name: 'Sign out' }).click();
    await expect(button(page, 'Sign in')).toBeVisible();
    await page.goto(`${fresh.url}/beacons`);
    await page.getByLabel('Email').fill(ADMIN.email);
    await page.getByLabel('Password', { exact: true }).fill(ADMIN.password);
    await button(page, 'Sign in').click();
    await expect(page.getByText('No beacons yet')).toBeVisible();
    await page.goto('about:blank');
  } finally {
    await fresh.remove();
  }
});

test('what was typed survives a stopped server, an expired sign-in and someone else’s edit', async ({
  page,
  app,
  server,
  problems,
}) => {
  problems.allow(/ERR_CONNECTION|ERR_EMPTY_RESPONSE|status of (401|409|503)/);
  const { id } = await app.post('/zones', { name: 'Gate', fences: [circle()] });
  await app.open('/beacons');
  await expect(page.getByText('No beacons yet')).toBeVisible();
  await mapSettled(page);
  await server.stop();
  await page.keyboard.press('Control+k');
  await expect(page.getByText('Trying again…')).toBeVisible();
  await server.start();
  await page.getByRole('textbox', { name: 'Jump to' }).fill('gat');
  await expect(button(page, 'Gate')).toBeVisible();
  await page.keyboard.press('Enter');
  await page.getByLabel('Name', { exact: true }).fill('North gate');

  await mapSettled(page);
  await server.stop();
  await button(page, 'Save zone').click();
  await expect(page.getByText('Trying again…')).toBeVisible();
  await server.start();
  await expect(page.getByText('Trying again…')).toBeHidden();

  await app.patch(`/zones/${id}`, { name: 'East gate' });
  await page.context().clearCookies();
  await button(page, 'Save zone').click();
  await page.getByLabel('Password', { exact: true }).fill(ADMIN.password);
  await button(page, 'Sign in').click();
  await button(page, 'Save zone').click();
  await button(page, 'Replace it with mine').click();
  await expect(page.getByText('Saved North gate')).toBeVisible();
  expect((await app.get(`/zones/${id}`)).name).toBe('North gate');
});

for (const [trouble, answer] of [
  ['the network is down', (route) => route.abort()],
  ['a proxy answers with an error', (route) => route.fulfill({ status: 502, body: 'Bad gateway' })],
]) {
  test(`a page asked for while ${trouble} opens once the server is back`, async ({ page, app, problems }) => {
    problems.allow(/ERR_FAILED|status of 502/);
    await app.open('/campaigns');
    await expect(page.getByText('No campaigns yet')).toBeVisible();
    // The API stays within reach, so that only the click can find the server gone.
    await page.route((url) => !url.pathname.startsWith('/api/'), answer);
    await page.getByRole('link', { name: 'Segments' }).click();
    await expect(page.getByText('Trying again…')).toBeVisible();
    await page.unrouteAll({ behavior: 'wait' });
    await expect(page.getByText('No segments yet')).toBeVisible();
    await expect(page).toHaveURL(`/segments?app=${app.id}`);
    await expect(page.getByText('Trying again…')).toBeHidden();
  });
}

test('when street tiles fail the zones still show, and place search still moves the map', async ({
  page,
  app,
  problems,
}) => {
  problems.allow(/maps\.example\.com/);
  const streets = { type: 'vector', tiles: ['https://maps.example.com/{z}/{x}/{y}.pbf'] };
  const style = {
    version: 8,
    sources: { streets },
    layers: [{ id: 'roads', type: 'line', source: 'streets', 'source-layer': 'roads' }],
  };
  const tower = {
    geometry: { type: 'Point', coordinates: [2.2945, 48.8584] },
    properties: { name: 'Tour Eiffel', city: 'Paris' },
  };
  await setMapSettings(page, {
    styleUrl: 'https://maps.example.com/style.json',
    photonUrl: 'https://maps.example.com',
  });
  await page.context().route('https://maps.example.com/**', (route) => {
    const json = { '/style.json': style, '/api': { features: [tower] } }[
      new URL(route.request().url()).pathname
    ];
    return route.fulfill(json ? { json } : { status: 500 });
  });
  await app.post('/zones', { name: 'Gate', fences: [circle()] });
  await app.open('/zones');
  await expect(page.getByText('The street map could not be loaded')).toBeVisible();
  await expect.poll(() => drawnIn(page, 'zones-fill')).not.toEqual([]);

  await page.getByLabel('Find a place').fill('eiffel');
  await page.getByRole('option', { name: 'Tour Eiffel Paris' }).click();
  expect(await onMap(page, (map) => map.getCenter().lat)).toBeCloseTo(48.8584, 3);
  await expect(page).toHaveURL(/map=16\/48\.8584\/2\.2945/);
});
