import { MINUTE_MS } from '../../model/time';
import type { Activity } from '../../model/vocabulary';
import { FileError } from '../file-error';
import { decodeText } from '../files/decode';
import { parseJson } from '../files/geojson';
import { extractZip } from '../files/zip';
import type { SheetOptions } from '../read-sheet';
import { type Feature, type Sheet, featureSheet } from '../sheet';
import { ENTRY_READERS, type TimelinePoint, at, instantOf, listAt } from './timeline-entries';

/** Close enough that the usual presence timeout does not end a stay. */
const STAY_STEP_MS = 10 * MINUTE_MS;
const LONGEST_STAY_MS = 31 * 24 * 60 * MINUTE_MS;

const ACTIVITY_NAMES: [RegExp, Activity][] = [
  [/^still$/i, 'still'],
  [/^(walking|on.foot|hiking)$/i, 'walking'],
  [/^running$/i, 'running'],
  [/^(cycling|on.bicycle)$/i, 'cycling'],
  [/^(in[ _]|motorcycling|driving)/i, 'vehicle'],
];

/** An iPhone's export is the bare list that Android's calls `semanticSegments`. */
function named(root: unknown): unknown {
  const isSegment = (item: unknown): boolean =>
    Boolean(at(item, 'startTime')) &&
    ['visit.topCandidate', 'activity.start', 'timelinePath'].some((path) => at(item, path));
  return Array.isArray(root) && root.some(isSegment) ? { semanticSegments: root } : root;
}

export function isTimeline(root: unknown): boolean {
  const file = named(root);
  return Object.keys(ENTRY_READERS).some((list) =>
    list === 'locations'
      ? listAt(file, list).some((record) => at(record, 'latitudeE7') !== undefined)
      : Array.isArray(at(file, list)),
  );
}

/** From `50.1°, 10.1°`, `geo:50.1,10.1`, or ten-millionths of a degree. */
function latLon(place: unknown): unknown[] {
  const text = at(place, 'latLng') ?? at(place, 'LatLng') ?? place;
  if (typeof text === 'string') {
    const pair = text.replace(/^geo:|[;?].*/g, '');
    return pair.split(pair.includes('°') ? /°\s*,?/ : ',').map((part) => part.trim());
  }
  return [at(place, 'latitudeE7') ?? at(place, 'latE7'), at(place, 'longitudeE7') ?? at(place, 'lngE7')].map(
    (value) => {
      if (typeof value !== 'number' && typeof value !== 'string') return undefined;
      // Some exports wrote negative values as unsigned.
      return (Number(value) >= 2 ** 31 ? Number(value) - 2 ** 32 : Number(value)) / 1e7;
    },
  );
}

/** A stay gives its two ends, and a position for each step between them in which nothing was recorded. */
function withStays(points: TimelinePoint[], warnings: string[]): TimelinePoint[] {
  const stays = points.filter(({ until }) => until !== undefined);
  const all = [
    ...points.filter(({ until }) => until === undefined),
    ...stays.flatMap(({ place, time, until }) => [
      { place, time },
      { place, time: until },
    ]),
  ];
  const stepOf = (time: unknown): number => Math.floor((instantOf(time) ?? NaN) / STAY_STEP_MS);
  const taken = new Set(all.map(({ time }) => stepOf(time)));
  const given = all.length;
  for (const { place, time, until } of stays) {
    const [first, last] = [stepOf(time), stepOf(until)];
    if ((last - first) * STAY_STEP_MS > LONGEST_STAY_MS) continue;
    for (let step = first + 1; step < last; step++) {
      if (!taken.has(step)) all.push({ place, time: step * STAY_STEP_MS });
      taken.add(step);
    }
  }
  if (all.length > given) {
    warnings.push(
      'The Timeline gives only the start and end of a stay, so its place was repeated every 10 minutes to keep it one visit.',
    );
  }
  return all;
}

function toSheet(roots: unknown[]): Sheet {
  const warnings: string[] = [];
  const read = Object.entries(ENTRY_READERS).flatMap(([list, readEntry]) =>
    roots.flatMap((root) => listAt(named(root), list).flatMap(readEntry)),
  );
  const phones = new Set(read.flatMap(({ device }) => device ?? [])).size;
  if (phones > 1)
    warnings.push(`The Timeline is from ${phones} phones, and each is a device named by its tag.`);
  // One entry ends when the next begins.
  const seen = new Set<number>();
  const features = withStays(read, warnings).flatMap(({ place, activity, device, ...values }): Feature[] => {
    const [lat, lon] = latLon(place);
    const instant = instantOf(values.time);
    if (instant && lat !== undefined && device === undefined) {
      if (seen.has(instant)) return [];
      seen.add(instant);
    }
    const kind = ACTIVITY_NAMES.find(
      ([pattern]) => typeof activity === 'string' && pattern.test(activity),
    )?.[1];
    const cells = { ...values, lat, lon, activity: kind, ...(phones > 1 && { device }) };
    return [{ properties: new Map(Object.entries(cells)) }];
  });
  if (features.length === 0) throw new FileError('The Timeline has no positions in it.');
  return { ...featureSheet('geojson', features, warnings), isOneTrack: true };
}

/** Takeout's archive. Its monthly files are drawn from Records.json, so they are read only without it. */
function readTakeout(bytes: Uint8Array, names: string[]): Sheet | undefined {
  const records = names.filter((name) => /(^|\/)Records\.json$/i.test(name));
  const files = extractZip(
    bytes,
    records.length > 0 ? records : names.filter((name) => /\.json$/i.test(name)),
  );
  const roots = [...files.values()].map((file) => parseJson(decodeText(file).text)).filter(isTimeline);
  return roots.length > 0 ? toSheet(roots) : undefined;
}

/** Google Timeline, from Takeout or as a phone exports it. */
export const TIMELINE_READERS: Pick<SheetOptions, 'readJson' | 'readZip'> = {
  readJson: (root) => (isTimeline(root) ? toSheet([root]) : undefined),
  readZip: readTakeout,
};
