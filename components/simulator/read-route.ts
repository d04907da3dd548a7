import { formatCount, plural } from '@/lib/client/format';
import { FileError } from '@/lib/formats/file-error';
import { decodeText } from '@/lib/formats/files/decode';
import { readGpxPoints } from '@/lib/formats/files/gpx';
import { type Tracks, readTracks } from '@/lib/formats/tracks/read-tracks';
import { type LonLat, lonLatSchema } from '@/lib/model/fence';
import { LIMITS } from '@/lib/model/limits';
import { type Gait, type Step, travel } from './journey';

/** Leaves room to go on from where the file ends. */
const MOST_POINTS = 4_000;

interface Route {
  steps: Step[];
  notes: string[];
}

function thinned<Point>(points: Point[], notes: string[]): Point[] {
  const stride = Math.ceil(points.length / MOST_POINTS);
  if (stride > 1)
    notes.push(`It has ${formatCount(points.length)} points, so one in every ${stride} is used.`);
  return points.filter((_, index) => index % stride === 0 || index === points.length - 1);
}

function recorded({ points, rejected, warnings }: Tracks): Route {
  const [first] = points;
  if (!first) throw new FileError(`The file has no usable positions. ${rejected[0]?.reason ?? ''}`);
  const notes = [...warnings];
  if (rejected[0]) notes.push(`${plural(rejected.length, 'point')} could not be read. ${rejected[0].reason}`);
  const own = points.filter(({ deviceId }) => deviceId === first.deviceId);
  if (own.length < points.length) notes.push(`It holds several tracks; only “${first.deviceId}” is used.`);
  const steps = thinned(own, notes).map(({ timestamp, lon, lat, accuracy, speed, floor, activity }): Step => {
    return { offsetMs: timestamp - first.timestamp, at: [lon, lat], accuracy, speed, floor, activity };
  });
  return { steps, notes };
}

/** The points of a GPX file that has no times. */
function plannedPoints(bytes: Uint8Array): LonLat[] {
  try {
    const rows = readGpxPoints(decodeText(bytes).text).map(({ properties }) => properties);
    if (rows.some((row) => row.has('time'))) return [];
    const pairs = rows.map((row) => ['lon', 'lat'].map((name) => parseFloat(String(row.get(name)))));
    return pairs.map((pair) => lonLatSchema.safeParse(pair).data).filter((pair) => pair !== undefined);
  } catch {
    return [];
  }
}

/** A recorded track keeps its own pace. A planned route is travelled at the gait's. */
export async function readRoute(file: Blob, gait: Gait): Promise<Route> {
  if (file.size > LIMITS.fileBytes)
    throw new FileError('The file is larger than 25 MB. Cut it to one journey.');
  const bytes = new Uint8Array(await file.arrayBuffer());
  try {
    return recorded(await readTracks(bytes));
  } catch (error) {
    const points = plannedPoints(bytes);
    if (points.length === 0) throw error;
    const notes = ['It has no times, so the phone travels it at the chosen speed.'];
    let last: Step[] = [];
    const steps = thinned(points, notes).flatMap((point) => {
      const leg = travel(last, point, gait, 1).slice(last.length);
      if (leg.length > 0) last = leg.slice(-1);
      return leg;
    });
    return { steps: thinned(steps, []), notes };
  }
}
