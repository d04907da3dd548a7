import { campaignFor, point } from '../support/places';
import { seededRandom } from '../support/random';

export const CITY = {
  zones: 10_000,
  devices: 50_000,
  sideMeters: 30_000,
  campaigns: 20,
  limits: {},
  isHeavy: false,
};

/** Every campaign covers every zone, so that an entry fires all twenty rather than one. */
export const HEAVY_CITY = { ...CITY, isHeavy: true };

const STEP_METERS = 20;
const VERTICES = 32;

const rounded = ([lon, lat]: number[]) => [Math.round(lon * 1e7) / 1e7, Math.round(lat * 1e7) / 1e7];

/** Each zone's closed ring: 32 vertices, 30 to 150 m in radius. */
export function cityRings({ zones, sideMeters }) {
  const random = seededRandom(1);
  return Array.from({ length: zones }, () => {
    const [east, north, radius] = [random() * sideMeters, random() * sideMeters, 30 + random() * 120];
    return Array.from({ length: VERTICES + 1 }, (_, index) => {
      const angle = (2 * Math.PI * (index % VERTICES)) / VERTICES;
      return rounded(point(east + radius * Math.cos(angle), north + radius * Math.sin(angle)));
    });
  });
}

/** Gives fixes for ever, of each device in turn. A device moves 20 m for each, on a slowly turning course. */
export function cityWalk({ devices, sideMeters }) {
  const random = seededRandom(2);
  const draw = (scale: number) => Float64Array.from({ length: devices }, () => random() * scale);
  const [easts, norths, headings] = [draw(sideMeters), draw(sideMeters), draw(2 * Math.PI)];
  let [count, timestamp] = [0, 0];
  return () => {
    const device = count++ % devices;
    if (device === 0) timestamp = Math.max(timestamp + 1, Date.now());
    headings[device] += (random() - 0.5) * 0.4;
    easts[device] = (easts[device] + STEP_METERS * Math.cos(headings[device]) + sideMeters) % sideMeters;
    norths[device] = (norths[device] + STEP_METERS * Math.sin(headings[device]) + sideMeters) % sideMeters;
    const [lon, lat] = rounded(point(easts[device], norths[device]));
    return { deviceId: `device-${device}`, lat, lon, timestamp };
  };
}

export const take = (next, count: number) => Array.from({ length: count }, () => next());

/** Imports the zones and publishes the campaigns.  Each campaign has an equal share of the zones, unless the city is heavy. */
export async function buildCity(app, city) {
  const features = cityRings(city).map((ring, index) => ({
    type: 'Feature',
    properties: { name: `Zone ${index + 1}`, tags: ['city', `share ${(index % city.campaigns) + 1}`] },
    geometry: { type: 'Polygon', coordinates: [ring] },
  }));
  for (let start = 0; start < features.length; start += 10_000) {
    await app.post('/zones/import?filename=city.geojson', {
      type: 'FeatureCollection',
      features: features.slice(start, start + 10_000),
    });
  }
  for (let index = 1; index <= city.campaigns; index++) {
    await app.post(
      '/campaigns',
      campaignFor([], {
        name: `Campaign ${index}`,
        zoneTags: [city.isHeavy ? 'city' : `share ${index}`],
        limits: city.limits,
      }),
    );
  }
}
