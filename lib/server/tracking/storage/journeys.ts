import { CommitReader } from './commit-codec';
import type { Journey } from './position-writes';
import { endOfEntry, timeOfEntry } from './track-codec';

/** Past these it is time to store what has been gathered: one device's entries become one row, and all are in memory. */
const MOST_DEVICE_BYTES = 250_000;
const MOST_BYTES = 150_000_000;
const BUCKET_BITS = 18;

interface Added {
  reader: CommitReader;
  receivedAt: number;
}

/** One device's record in one commit. */
interface Leg {
  commit: Added;
  start: number;
}

/** Of the device in the first leg, which is the latest. The legs of any other go to `others`. */
function journeyOf(legs: Leg[], others: Leg[], mostBytes: number): Journey {
  const [{ commit, start }] = legs as [Leg];
  const latest = commit.reader.goTo(start);
  const { deviceId } = latest;
  const id = latest.idBytes();
  const { newest, fix, arrivedAt, heardAt, paceMs } = latest.whereabouts();
  const room = Buffer.allocUnsafe(mostBytes);
  let [filledFrom, since, first, last] = [mostBytes, 0, Infinity, -Infinity];
  for (const leg of legs) {
    const { reader, receivedAt } = leg.commit;
    if (!reader.goTo(leg.start).hasId(id)) {
      others.push(leg);
      continue;
    }
    const { data, from, to } = reader;
    for (let at = from; at < to; at = endOfEntry(data, at)) {
      const time = timeOfEntry(data, at);
      if (time < first) first = time;
      if (time > last) last = time;
    }
    // For the two dozen bytes of a fix, a loop beats the call into C++.
    for (let at = to; at > from;) room[--filledFrom] = data[--at] as number;
    since = receivedAt;
  }
  return {
    deviceId,
    newest,
    fix,
    arrivedAt,
    heardAt,
    paceMs,
    sent: room.subarray(filledFrom),
    since,
    first,
    last,
  };
}

/**
 * Turns commits, which are in the order of time, into what each device did. Records are chained by the hash of their id,
 * and only then read, since a map of objects would cost several misses of the processor's cache for every fix.
 */
export class Journeys {
  private commits: Added[] = [];
  /** For each bucket: its latest link, and the bytes that were sent in it. */
  private readonly buckets = new Int32Array(2 << BUCKET_BITS);
  private usedBuckets: number[] = [];
  /** Three numbers to a link: the commit, where the record starts, and the link before. The first is no link. */
  private links = new Int32Array(3 * 1_024);
  private linksEnd = 3;
  private bytes = 0;
  private mostOfOne = 0;

  get isFull(): boolean {
    return this.bytes > MOST_BYTES || this.mostOfOne > MOST_DEVICE_BYTES;
  }

  add(data: Buffer, receivedAt: number): void {
    const reader = new CommitReader(data);
    const commit = this.commits.push({ reader, receivedAt }) - 1;
    this.bytes += data.length;
    while (reader.next()) if (reader.hasMoved) this.link(commit, reader);
  }

  /** All that has been gathered, about so many at a time. */
  *take(count: number): Iterable<Journey[]> {
    for (let first = 0; first < this.usedBuckets.length; first += count)
      yield this.usedBuckets.slice(first, first + count).flatMap((bucket) => this.empty(bucket));
    [this.commits, this.usedBuckets, this.linksEnd] = [[], [], 3];
    this.bytes = this.mostOfOne = 0;
  }

  private link(commit: number, { idHash, start, from, to }: CommitReader): void {
    const { buckets, linksEnd } = this;
    if (linksEnd === this.links.length) {
      const larger = new Int32Array(2 * linksEnd);
      larger.set(this.links);
      this.links = larger;
    }
    const bucket = 2 * (idHash >>> (32 - BUCKET_BITS));
    if (buckets[bucket] === 0) this.usedBuckets.push(bucket);
    this.links[linksEnd] = commit;
    this.links[linksEnd + 1] = start;
    this.links[linksEnd + 2] = buckets[bucket] as number;
    this.linksEnd += 3;
    buckets[bucket] = linksEnd;
    this.mostOfOne = Math.max(this.mostOfOne, ((buckets[bucket + 1] as number) += to - from));
  }

  private empty(bucket: number): Journey[] {
    const { buckets, links, commits } = this;
    let legs: Leg[] = [];
    for (let link = buckets[bucket]; link; link = links[link + 2])
      legs.push({ commit: commits[links[link] as number] as Added, start: links[link + 1] as number });
    const journeys: Journey[] = [];
    while (legs.length > 0) {
      const others: Leg[] = [];
      journeys.push(journeyOf(legs, others, buckets[bucket + 1] as number));
      legs = others;
    }
    buckets.fill(0, bucket, bucket + 2);
    return journeys;
  }
}
