import { sightingIdentity } from '../../../engine/beacon-identity';
import type { Observation } from '../../../model/observation';
import { type Db, rowsOf } from '../../platform/db/database';
import { catchUp } from './checkpoint';
import { type TrackEntry, decodeTrack } from './track-codec';

export interface TrackSpan {
  deviceId: string;
  /** Epoch milliseconds, both inclusive. */
  from: number;
  to: number;
}

/** The same kind and time again is a repeat. Each transmitter is a kind of its own, and so is a fix of each accuracy. */
function identities({ fix, sightings = [] }: Observation): string[] {
  return [
    ...(fix ? [`fix ${fix.accuracy}`] : sightings.length > 0 ? [] : ['heartbeat']),
    ...sightings.map(sightingIdentity),
  ];
}

/**
 * Oldest first, and each once. Ingest stores a late observation without asking whether it has it already, since looking
 * would cost more the longer the device's history is.
 */
export function withoutRepeats(entries: TrackEntry[]): TrackEntry[] {
  const kept: TrackEntry[] = [];
  let [instant, known] = [[] as TrackEntry[], new Set<string>()];
  const copies = (entry: TrackEntry): number => Number(entry.isLate) + Number(entry.isSpike ?? 0);
  for (const entry of entries.sort(
    (a, b) => a.observation.time - b.observation.time || copies(a) - copies(b),
  )) {
    if (instant[0]?.observation.time !== entry.observation.time) [instant, known] = [[], new Set()];
    const original = entry.isSpike && instant.findLast(({ observation }) => observation.fix);
    const { size } = known;
    for (const identity of identities(entry.observation)) known.add(identity);
    if (original) original.isSpike = true;
    else if (known.size > size) {
      instant.push(entry);
      kept.push(entry);
    }
  }
  return kept;
}

/** What each device reported in its span, oldest first. */
export async function readTracks(
  db: Db,
  appId: string,
  spans: TrackSpan[],
): Promise<Map<string, TrackEntry[]>> {
  await catchUp(db, appId);
  const rows = await rowsOf<{ position: number; data: Buffer }>(
    db,
    `select span.position::int, stored.data
     from unnest($2::text[], $3::timestamptz[], $4::timestamptz[]) with ordinality as span (device_id, first, last, position),
     lateral (
       (select data from tracks
        where app_id = $1 and device_id = span.device_id and last_at >= span.first and first_at <= span.last
        order by received_at, last_at)
       union all
       select tail from device_positions where app_id = $1 and device_id = span.device_id
     ) stored`,
    [
      appId,
      spans.map((span) => span.deviceId),
      spans.map((span) => new Date(span.from)),
      spans.map((span) => new Date(span.to)),
    ],
  );
  const found = new Map(spans.map(({ deviceId }) => [deviceId, [] as TrackEntry[]]));
  for (const { position, data } of rows) {
    const { deviceId, from, to } = spans[position - 1] as TrackSpan;
    for (const entry of decodeTrack(deviceId, data)) {
      if (entry.observation.time >= from && entry.observation.time <= to) found.get(deviceId)?.push(entry);
    }
  }
  return new Map([...found].map(([deviceId, entries]) => [deviceId, withoutRepeats(entries)]));
}
