import { CommitReader, whereaboutsAt } from './commit-codec';
import type { Journey } from './position-writes';
import { endOfEntry, timeOfEntry } from './track-codec';

/** Past these it is time to store what has been gathered: one device's entries become one row, and all are in memory. */
const MOST_DEVICE_BYTES = 250_000;
const MOST_BYTES = 150_000_000;

interface Gathered extends Pick<Journey, 'since' | 'first' | 'last'> {
  /** Where the log last says where it is. */
  data: Buffer;
  mark: number;
  sent: Buffer;
  length: number;
}

/** Turns commits, which are in the order of time, into what each device did. */
export class Journeys {
  private readonly byDevice = new Map<string, Gathered>();
  private bytes = 0;
  private mostOfOne = 0;

  get isFull(): boolean {
    return this.bytes > MOST_BYTES || this.mostOfOne > MOST_DEVICE_BYTES;
  }

  add(data: Buffer, receivedAt: number): void {
    this.bytes += data.length;
    for (const reader = new CommitReader(data); reader.next();) {
      if (!reader.hasMoved) continue;
      const { deviceId, from, to, mark } = reader;
      let own = this.byDevice.get(deviceId);
      if (!own) {
        const sent = Buffer.allocUnsafe(4 * (to - from));
        own = { data, mark, sent, length: 0, since: receivedAt, first: Infinity, last: -Infinity };
        this.byDevice.set(deviceId, own);
      }
      own.data = data;
      own.mark = mark;
      append(own, data, from, to);
      this.mostOfOne = Math.max(this.mostOfOne, own.length);
    }
  }

  /** All that has been gathered, so many at a time. */
  *take(count: number): Iterable<Journey[]> {
    let journeys: Journey[] = [];
    for (const [deviceId, { data, mark, sent, length, since, first, last }] of this.byDevice) {
      const { newest, fix, arrivedAt, heardAt, paceMs } = whereaboutsAt(data, mark);
      const packed = sent.subarray(0, length);
      journeys.push({ deviceId, newest, fix, arrivedAt, heardAt, paceMs, sent: packed, since, first, last });
      if (journeys.length < count) continue;
      yield journeys;
      journeys = [];
    }
    if (journeys.length > 0) yield journeys;
    this.byDevice.clear();
    this.bytes = this.mostOfOne = 0;
  }
}

function append(own: Gathered, data: Buffer, from: number, to: number): void {
  for (let at = from; at < to; at = endOfEntry(data, at)) {
    const time = timeOfEntry(data, at);
    if (time < own.first) own.first = time;
    if (time > own.last) own.last = time;
  }
  const needed = own.length + to - from;
  if (needed > own.sent.length) {
    const larger = Buffer.allocUnsafe(3 * needed);
    own.sent.copy(larger, 0, 0, own.length);
    own.sent = larger;
  }
  // For the two dozen bytes of a fix, a loop beats the call into C++.
  const { sent } = own;
  for (let [source, target] = [from, own.length]; source < to;) sent[target++] = data[source++] as number;
  own.length = needed;
}
