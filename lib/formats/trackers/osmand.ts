import {
  type Fields,
  NOT_JSON,
  type TrackerPoint,
  type TrackerRequest,
  activityOf,
  essential,
  fieldsOf,
  jsonFields,
  measure,
  percentOf,
  textOf,
  unusable,
} from './point';

const METERS_PER_SECOND_PER_KNOT = 1_852 / 3_600;

/** In a query, the plus of a time's offset that was not encoded arrives as a space. */
function timestampOf(value: unknown): unknown {
  return essential(textOf(value).replace(/(:\d\d(?:\.\d+)?) (\d\d:?\d\d)$/, '$1+$2'));
}

function pointOf(deviceId: string, position: Fields & { battery?: number }): TrackerPoint {
  const { lat, lon, timestamp, battery } = position;
  return lat === undefined && lon === undefined
    ? { type: 'heartbeat', deviceId, timestamp, battery }
    : { type: 'position', deviceId, position };
}

function fromParameters(deviceId: string, fields: Fields): TrackerPoint {
  if (fields.valid === false || /^(false|0)$/i.test(textOf(fields.valid)))
    return unusable(deviceId, 'The app marked this position as not valid');
  const [lat, lon] = textOf(fields.location).split(',');
  return pointOf(deviceId, {
    lat: essential(fields.lat) ?? essential(lat),
    lon: essential(fields.lon) ?? essential(lon),
    timestamp: timestampOf(fields.timestamp),
    accuracy: measure(fields.accuracy),
    // `mps` is ours, for the apps that fill in a URL and know no knots.
    speed: measure(fields.mps) ?? measure(fields.speed, METERS_PER_SECOND_PER_KNOT),
    heading: measure(fields.bearing) ?? measure(fields.heading),
    battery: measure(fields.batt),
  });
}

function fromLocation(deviceId: string, location: Fields): TrackerPoint {
  const coords = fieldsOf(location.coords);
  return pointOf(deviceId, {
    lat: essential(coords.latitude),
    lon: essential(coords.longitude),
    timestamp: essential(location.timestamp),
    accuracy: measure(coords.accuracy),
    speed: measure(coords.speed),
    heading: measure(coords.heading),
    battery: percentOf(fieldsOf(location.battery).level),
    activity: activityOf(fieldsOf(location.activity).type),
  });
}

/** Traccar Client, OsmAnd and GPSLogger. The body is told by its looks, since apps mislabel it. */
export function readOsmAnd({ query, body }: TrackerRequest): TrackerPoint[] {
  const sent = /^\s*[{[]/.test(body) ? jsonFields(body) : Object.fromEntries(new URLSearchParams(body));
  const fields: Fields = { ...query, ...sent };
  const deviceId = textOf(fields.device_id) || textOf(fields.id) || textOf(fields.deviceid);
  if (!sent) return [unusable(deviceId, NOT_JSON)];
  const { location } = fields;
  if (typeof location !== 'object' || !location) return [fromParameters(deviceId, fields)];
  return [location].flat().map((each) => fromLocation(deviceId, fieldsOf(each)));
}
