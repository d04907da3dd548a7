import { circle, point } from '../support/places';
import { expect, paintMaps, test } from './support/fixtures';
import { NEAR_ORIGIN, clickMap, drawnIn, expectLibrary, onMap, pixelOf, setMapSettings } from './support/map';

const mapboxToken = `pk.${btoa(JSON.stringify({ u: 'test', a: 'test' }))}.test`;
const MAPBOX = /^https:\/\/\w+\.mapbox\.com\//;

const feature = (geometry, properties = {}) => ({ type: 'Feature', geometry, properties });
const block = [point(-150, -150), point(150, -150), point(150, 150), point(-150, 150), point(-150, -150)];

/** Built as Standard is: it has a schema, slots, lights (here all but out) and a building, which is over the zone. */
const LIKE_STANDARD = {
  version: 8,
  schema: { lightPreset: { default: 'day' } },
  lights: [
    { id: 'sky', type: 'ambient', properties: { color: '#001', intensity: 0.1 } },
    { id: 'sun', type: 'directional', properties: { color: '#001', intensity: 0.1 } },
  ],
  sources: { blocks: { type: 'geojson', data: feature({ type: 'Polygon', coordinates: [block] }) } },
  layers: [
    { id: 'land', type: 'background', paint: { 'background-color': '#eee' } },
    { id: 'middle', type: 'slot' },
    { id: 'buildings', type: 'fill-extrusion', source: 'blocks', paint: { 'fill-extrusion-height': 30 } },
    { id: 'top', type: 'slot' },
  ],
};

/** The brightest channel of any pixel within two of a place. */
async function brightnessAt(page, lonLat) {
  const pixel = await pixelOf(page, lonLat);
  const read = (map, { x, y }) =>
    new Promise((resolve) => {
      map.once('render', () => {
        const { left, top } = map.getCanvas().getBoundingClientRect();
        const copy = new OffscreenCanvas(5, 5).getContext('2d');
        copy.drawImage(map.getCanvas(), Math.round(left - x) + 2, Math.round(top - y) + 2);
        resolve(Math.max(...copy.getImageData(0, 0, 5, 5).data.filter((_, at) => at % 4 < 3)));
      });
      map.triggerRepaint();
    });
  return onMap(page, read, pixel);
}

async function findPlace(page, words: string, option: RegExp) {
  await page.getByLabel('Find a place').fill(words);
  await page.getByRole('option', { name: option }).click();
}

test('under Mapbox Standard zones keep their colour, and search finds a shop', async ({ page, app }) => {
  await paintMaps(page);
  const asked = [];
  await setMapSettings(page, { mapboxToken, styleUrl: 'mapbox://styles/mapbox/standard' });
  await page.context().route(MAPBOX, (route) => {
    const { pathname, searchParams } = new URL(route.request().url());
    if (!pathname.startsWith('/search/')) return route.fulfill({ json: LIKE_STANDARD });
    asked.push([pathname, searchParams.get('session_token')]);
    const shop = { name: 'Bakery', mapbox_id: 'shop', address: '1 High Street', place_formatted: 'London' };
    const features = [feature({ type: 'Point', coordinates: point(300) }, { name: 'Alice Springs' })];
    return route.fulfill({ json: { suggestions: searchParams.get('q') === 'bake' ? [shop] : [], features } });
  });
  await app.post('/zones', { name: 'Main stage', fences: [circle()] });
  await app.open(`/zones?${NEAR_ORIGIN}`);
  await expect.poll(() => brightnessAt(page, point(70, 120))).toBeLessThan(60);
  await expect.poll(() => brightnessAt(page, point(71, 71))).toBeGreaterThan(150);
  await clickMap(page, point(20, 20));
  await expect(page.getByLabel('Radius (m)')).toHaveValue('100');
  await expect.poll(() => brightnessAt(page, point(71, 71))).toBeGreaterThan(150);

  await findPlace(page, 'bake', /Bakery.*1 High Street, London/);
  await expect(page.getByRole('img', { name: 'Bakery' })).toBeVisible();
  await findPlace(page, 'alice', /Alice Springs/);
  const [[, first], , [, second]] = asked;
  expect(asked).toEqual([
    ['/search/searchbox/v1/suggest', first],
    ['/search/searchbox/v1/retrieve/shop', first],
    ['/search/searchbox/v1/suggest', second],
    ['/search/geocode/v6/forward', null],
  ]);
  expect(second).not.toBe(first);
});

for (const [status, refused] of [
  [403, /styles/],
  [401, /map-sessions/],
]) {
  test(`a ${status} for Mapbox’s ${refused.source} leads to the free map and search`, async ({
    page,
    app,
    problems,
  }) => {
    problems.allow(/^Failed to load resource.* 40[13] .*mapbox\.com/);
    const streets = (id) => ({ version: 8, sources: {}, layers: [{ id, type: 'background' }] });
    const station = feature({ type: 'Point', coordinates: point(300) }, { name: 'Station' });
    await setMapSettings(page, { mapboxToken, styleUrl: null, photonUrl: 'https://photon.example.com' });
    const context = page.context();
    await context.route(MAPBOX, (route) =>
      route.fulfill(refused.test(route.request().url()) ? { status, json: {} } : { json: streets('mapbox') }),
    );
    await context.route('https://tiles.openfreemap.org/**', (route) =>
      route.fulfill({ json: streets('free') }),
    );
    await context.route('https://photon.example.com/**', (route) =>
      route.fulfill({ json: { features: [station] } }),
    );
    await app.post('/zones', { name: 'Main stage', fences: [circle()] });
    await app.open(`/zones?${NEAR_ORIGIN}`);
    await expect(page.getByText('Mapbox refused the token')).toBeVisible();
    await expectLibrary(page, 'maplibregl');
    await expect(page.locator('canvas.mapboxgl-canvas')).toHaveCount(0);
    await expect.poll(() => onMap(page, (map) => Boolean(map.getLayer('free')))).toBe(true);
    await expect.poll(() => drawnIn(page, 'zones-fill')).not.toEqual([]);
    await findPlace(page, 'station', /Station/);
    await expect(page.getByRole('img', { name: 'Station' })).toBeVisible();
  });
}
