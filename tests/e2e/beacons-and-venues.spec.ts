import { distanceMeters } from '@/lib/geo/sphere';
import { circle, point, position } from '../support/places';
import { expect, test } from './support/fixtures';
import { expectAccessible } from './support/looks';
import { NEAR_ORIGIN, clickMap, drawnIn, pixelOf } from './support/map';

const UUID = 'f7826da6-4fa2-4e98-8024-bc5b71e0893e';

const button = (page, name) => page.getByRole('button', { name, exact: true });
const namesIn = async (page, layer) => [...new Set((await drawnIn(page, layer)).map(({ name }) => name))];

async function addPlan(page, name, buffer) {
  await page
    .locator('input[type=file]')
    .first()
    .setInputFiles({ name, mimeType: 'application/octet-stream', buffer });
}

test('a beacon is registered, refused as a duplicate, placed, and made a zone', async ({
  page,
  app,
  problems,
}) => {
  problems.allow(/409/);
  await app.post('/beacons', { name: 'Till', uuid: UUID, major: 1, minor: 1 });
  await app.open(`/beacons?${NEAR_ORIGIN}`);
  await button(page, 'New beacon').click();
  await page.getByLabel('Name', { exact: true }).fill('Door');
  await page.getByLabel('UUID').fill(UUID.toUpperCase().replaceAll('-', ' '));
  await page.getByLabel('Major').fill('1');
  await page.getByLabel('Minor').fill('1');
  await clickMap(page, point(50, 50));
  await button(page, 'Save beacon').click();
  await expect(page.getByText(/Till/)).toBeVisible();
  await expectAccessible(page);
  await page.getByLabel('Minor').fill('2');
  await button(page, 'Save beacon').click();

  await page.getByRole('button', { name: /^Door Not heard yet/ }).click();
  const door = (await app.get('/beacons')).items.at(-1);
  expect(door).toMatchObject({ uuid: UUID, major: 1, minor: 2 });
  expect(distanceMeters(...door.position, ...point(50, 50))).toBeLessThan(4);

  await page.getByRole('link', { name: 'Make a zone of it' }).click();
  await expect(page.getByRole('heading', { name: 'New zone' })).toBeVisible();
  await page.getByLabel('Name', { exact: true }).fill('Doorway');
  await button(page, 'Save zone').click();
  await expect(page.getByRole('button', { name: 'Doorway 1 beacon' })).toBeVisible();
});

test('a GeoJSON plan makes its floors, shown one at a time, and a room becomes a zone that counts people', async ({
  page,
  app,
}) => {
  const ring = [point(-50, -50), point(50, -50), point(0, 50), point(-50, -50)];
  const room = (name, level) => ({
    type: 'Feature',
    properties: { name, level },
    geometry: { type: 'Polygon', coordinates: [ring] },
  });
  await app.open('/venues?venue=new');
  await page.getByLabel('Name', { exact: true }).fill('Station');
  await addPlan(
    page,
    'plan.geojson',
    Buffer.from(
      JSON.stringify({ type: 'FeatureCollection', features: [room('Hall', '0'), room('Metro', '-1')] }),
    ),
  );
  await expect(page.getByRole('group', { name: 'Basement 1' })).toBeVisible();
  await button(page, 'Save venue').click();
  await expect(page.getByText('2 floors')).toBeVisible();

  const [{ id }] = (await app.get('/venues')).items;
  await app.post('/zones', { name: 'Cafe', fences: [circle(0, 0, 30)], venueId: id, floor: 0 });
  await app.post('/zones', { name: 'Gates', fences: [circle(0, 0, 30)], venueId: id, floor: -1 });
  await app.open('/zones');
  await expect.poll(() => namesIn(page, `plan-${id}-fill`)).toEqual(['Hall']);
  await button(page, 'Floor: All floors').click();
  await page.getByRole('menuitem', { name: 'Basement 1' }).click();
  await expect.poll(() => namesIn(page, `plan-${id}-fill`)).toEqual(['Metro']);
  await expect.poll(() => namesIn(page, 'zones-fill')).toEqual(['Gates']);

  await expect.poll(() => drawnIn(page, 'rooms')).not.toEqual([]);
  await clickMap(page, point(-30, -35));
  await expect(page.getByLabel('Name', { exact: true })).toHaveValue('Metro');
  await button(page, 'Save zone').click();
  await page.getByRole('button', { name: /^Metro/ }).click();
  const metro = (await app.get('/zones')).items.at(-1);
  expect(metro).toMatchObject({ venueId: id, floor: -1, fences: [{ type: 'polygon', rings: [ring] }] });

  await page.getByRole('button', { name: /^People/ }).click();
  await expect(page.getByLabel('People per device')).toHaveAttribute('placeholder', /^1, from the app/);
  await button(page, 'Work it out from a head count').click();
  await page.getByLabel('People there now').fill('7');
  await expect(page.getByText('No device is inside now')).toBeVisible();
  await app.post('/positions', { positions: [position('a'), position('b')] });
  await expect(page.getByText(/2 devices inside now.*rough/)).toBeVisible();
  await button(page, 'Use 3.5').click();
  await button(page, 'Door counter').click();
  await page.getByLabel('People inside now').fill('40');
  await button(page, 'Set the figure').click();
  await expect(page.getByText('40 people by its counter')).toBeVisible();
  await button(page, 'Go back to the estimate').click();
  await expect(page.getByText('No counter. 2 people')).toBeVisible();
  await page.keyboard.press('Escape');
  await button(page, 'Save zone').click();
  await expect.poll(async () => (await app.get(`/occupancy?zoneId=${metro.id}`)).items[0].people).toBe(7);
});

test('a picture of a floor is placed by its corners and a known length, and keeps its shape', async ({
  page,
  app,
}) => {
  await app.open(`/venues?venue=new&${NEAR_ORIGIN}`);
  await page.getByLabel('Name', { exact: true }).fill('Hall');
  await expect(button(page, 'Zoom in')).toBeVisible();
  await addPlan(page, 'floor.png', await page.screenshot({ clip: { x: 0, y: 0, width: 200, height: 100 } }));
  const target = await pixelOf(page, point(200, 300));
  await button(page, 'Top right corner').hover();
  await page.mouse.down();
  await page.mouse.move(target.x, target.y);
  await page.mouse.up();
  await button(page, 'Save venue').click();
  await expect(page.getByText('1 floor')).toBeVisible();

  const [topLeft, topRight, bottomRight] = (await app.get('/venues')).items[0].floors[0].plan.corners;
  expect(distanceMeters(...topRight, ...point(200, 300))).toBeLessThan(4);
  expect(distanceMeters(...topLeft, ...topRight) / distanceMeters(...topRight, ...bottomRight)).toBeCloseTo(
    2,
    1,
  );

  await page.getByRole('button', { name: /^Hall/ }).click();
  await button(page, 'Size by a known length').click();
  await page.getByLabel('Real length').fill('40 m');
  await button(page, 'Done').click();
  await page.getByRole('slider', { name: 'Opacity' }).press('ArrowLeft');
  await button(page, 'Save venue').click();
  await expect(page.getByText('1 floor')).toBeVisible();
  const { corners, opacity } = (await app.get('/venues')).items[0].floors[0].plan;
  // The ruler starts across half of the picture.
  expect(distanceMeters(...corners[0], ...corners[1])).toBeCloseTo(80, 0);
  expect(opacity).toBe(0.85);
});
