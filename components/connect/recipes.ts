import type { LonLat } from '@/lib/model/fence';

export interface Target {
  /** The server's address, with no path. */
  url: string;
  publicKey: string;
  deviceId: string;
  /** Where the sample point of the curl line lies. */
  sample: LonLat;
}

export interface Recipe {
  about: string;
  steps: string[];
  url: string;
  /** What the QR code holds. */
  scan: string;
  curl: string;
}

export const TRACKERS = {
  traccar: 'Traccar Client',
  owntracks: 'OwnTracks',
  overland: 'Overland',
  osmand: 'OsmAnd',
  gpslogger: 'GPSLogger',
};
export type Tracker = keyof typeof TRACKERS;

const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

function post(url: string, body: object): string {
  return `curl ${quoted(url)} \\\n  -H 'content-type: application/json' \\\n  -d ${quoted(JSON.stringify(body))}`;
}

function base64(text: string): string {
  return btoa(String.fromCharCode(...new TextEncoder().encode(text)));
}

const ALLOW = 'Allow the app to use the location at all times';
const COPY = 'Scan the QR code with the camera and copy its text';

export function recipeFor(tracker: Tracker, { url: server, publicKey, deviceId, sample }: Target): Recipe {
  const root = `${server}/track/${publicKey}`;
  const id = encodeURIComponent(deviceId);
  const [lon, lat] = sample.map((degrees) => Number(degrees.toFixed(6)));
  const osmAnd = `${root}/osmand?id=${id}`;
  const curl = `curl ${quoted(`${osmAnd}&lat=${lat}&lon=${lon}`)}`;
  const filledIn = (fields: string): Pick<Recipe, 'url' | 'scan' | 'curl'> => {
    const url = `${osmAnd}&${fields}`;
    return { url, scan: url, curl };
  };
  switch (tracker) {
    case 'traccar':
      return {
        about: 'For Android and iOS.',
        steps: [
          'In the app’s settings, scan the QR code or paste the address as the server URL.',
          `Check that the device identifier is “${deviceId}”.`,
          'Check that it has a heartbeat of a few minutes. Without one the app reports only every 75 m, and a phone that stays put is taken to have left.',
          `${ALLOW}, and turn tracking on.`,
        ],
        url: `${root}/osmand`,
        scan: `${osmAnd}&heartbeat=300`,
        curl,
      };
    case 'owntracks': {
      const url = `${root}/owntracks?u=me&d=${id}`;
      const settings = { _type: 'configuration', mode: 3, url, username: 'me', deviceId, monitoring: 2 };
      return {
        about: 'For Android and iOS. On iOS it also reports beacons.',
        steps: [
          'Scan the QR code with the camera, and let OwnTracks import the settings.',
          `Or by hand: choose the mode HTTP, paste the address, and set the device ID to “${deviceId}”.`,
          `${ALLOW}, and choose the monitoring mode Move.`,
        ],
        url,
        scan: `owntracks:///config?inline=${encodeURIComponent(base64(JSON.stringify(settings)))}`,
        curl: post(url, { _type: 'location', lat, lon }),
      };
    }
    case 'overland': {
      const url = `${root}/overland?id=${id}`;
      const point = { type: 'Feature', geometry: { type: 'Point', coordinates: [lon, lat] }, properties: {} };
      return {
        about: 'For iOS. It sends positions in batches.',
        steps: [
          'Scan the QR code with the camera, or paste the address as the receiver endpoint.',
          'Set the logging mode to All Data, and choose a short send interval.',
          `${ALLOW}, and turn tracking on.`,
        ],
        url,
        scan: `overland://setup?url=${encodeURIComponent(url)}&device_id=${id}`,
        curl: post(url, { locations: [point] }),
      };
    }
    case 'osmand':
      return {
        about: 'For Android. It reports while it records a trip.',
        steps: [
          'Turn on the Trip recording plugin, and in its settings Online tracking.',
          `${COPY}, or copy the address. Paste it, braces and all, as the web address.`,
          'Start recording a trip.',
        ],
        ...filledIn('lat={0}&lon={1}&timestamp={2}&accuracy={3}&mps={5}'),
      };
    case 'gpslogger':
      return {
        about: 'For Android.',
        steps: [
          'Under Custom URL, turn on “Log to custom URL”.',
          `${COPY}, or copy the address. Paste it, percent signs and all, as the URL.`,
          `${ALLOW}, and start logging.`,
        ],
        ...filledIn('lat=%LAT&lon=%LON&timestamp=%TIMESTAMP&accuracy=%ACC&mps=%SPD&batt=%BATT'),
      };
  }
}
