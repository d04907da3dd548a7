import { invalid } from '../../platform/problem';
import type { History } from '../history/history';
import { type Summary, VISITORS, WIDTH, ZONE_ID } from '../history/summary';

/** 600 MB. */
const MOST_HELD = 150_000_000;
/** More than the days of any period. */
const MARKS_A_COUNT = 2_048;

interface Listing {
  day: number;
  devices: Uint32Array;
  /** By zone, where its devices begin and end. */
  bounds: Uint32Array;
}

/** Who visited each zone on each day of a period, from which the devices of any set of zones can be counted. */
export class Visitors {
  private readonly listings: Listing[] = [];
  private held = 0;
  /** By device: below `base` if this count has not met it, `base` if it has returned, or else `base` plus its day. */
  private readonly marks: Int32Array;
  private base = 0;

  constructor(
    private readonly history: History,
    /** By zone id, 1 if the report is about it. */
    private readonly wanted: Uint8Array,
  ) {
    this.marks = new Int32Array(history.deviceCount);
  }

  add({ counts, visitors }: Summary, day: number): void {
    const { ids, numbers } = this.history.zones;
    const bounds = new Uint32Array(2 * ids.length);
    let size = 0;
    // Those of the wanted zones are moved together, so that the rest can be let go.
    for (let at = 0, first = 0; at < counts.length; first += counts[at + VISITORS] as number, at += WIDTH) {
      const [id, count] = [counts[at + ZONE_ID] as number, counts[at + VISITORS] as number];
      if (!this.wanted[id]) continue;
      if (size < first) visitors.copyWithin(size, first, first + count);
      bounds[2 * (numbers[id] as number)] = size;
      bounds[2 * (numbers[id] as number) + 1] = size += count;
    }
    if ((this.held += size) > MOST_HELD)
      throw invalid(
        'from',
        'A report covers at most 150 million visits; choose a shorter period or fewer zones',
        413,
      );
    this.listings.push({ day, bounds, devices: size < visitors.length ? visitors.slice(0, size) : visitors });
  }

  /** Each device once, over all these zones. */
  count(zones: number[]): { devices: number; returningDevices: number } {
    const { marks } = this;
    const base = (this.base += MARKS_A_COUNT);
    let [devices, returningDevices] = [0, 0];
    for (const { day, bounds, devices: listed } of this.listings) {
      for (const zone of zones) {
        const end = bounds[2 * zone + 1] as number;
        for (let index = bounds[2 * zone] as number; index < end; index++) {
          const device = listed[index] as number;
          const mark = marks[device] as number;
          if (mark < base) {
            devices++;
            marks[device] = base + day;
          } else if (mark !== base && mark !== base + day) {
            returningDevices++;
            marks[device] = base;
          }
        }
      }
    }
    return { devices, returningDevices };
  }
}
