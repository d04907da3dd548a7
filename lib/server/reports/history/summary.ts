import { localTime } from '../../../engine/local-time';
import { MINUTE_MS } from '../../../model/time';
import type { Span } from './calendar';
import { GrowingColumn, orderBy } from './columns';
import type { History } from './history';
import { RANK_BITS, RANK_MASK, type Rows, timeAt } from './rows';
import { CROSS, ENTER, LONGEST_MOVE_MS } from './sources';

const QUARTER_HOUR_MS = 15 * MINUTE_MS;

/** Stored summaries count by these, so a change needs a migration that empties `history_days`. */
export const DWELL_EDGES_MINUTES = [1, 5, 15, 30, 60, 120, 240];
const BAND_BY_MINUTE = Uint8Array.from(
  { length: Math.max(...DWELL_EDGES_MINUTES) + 1 },
  (_, minute) => DWELL_EDGES_MINUTES.filter((edge) => edge <= minute).length,
);

/**
 * Where each of a zone's counts lies. `RISE` is the net change in who is inside, `TOP_RISE` the highest that it reached,
 * and `TOP_AT` when it first did, in milliseconds from the start. Then come visits by dwell band, and by local hour.
 */
export const [ZONE_ID, VISITS, VISITORS, ENDED, RISE, TOP_RISE, TOP_AT, BANDS] = [0, 1, 2, 3, 4, 5, 6, 7];
export const HOURS = BANDS + DWELL_EDGES_MINUTES.length + 1;
export const WIDTH = HOURS + 24;

/** All that the zone report needs of a day, or of a part of one. Those of spans that follow each other add up exactly. */
export interface Summary {
  /** `WIDTH` numbers for each zone in which anything happened. */
  counts: Int32Array;
  /** For each of those zones, the total of the visits that ended. */
  dwellMs: Float64Array;
  /** For each of those zones in turn, its `VISITORS` devices, each once. */
  visitors: Uint32Array;
  /** The zone's id and the start of each visit that ended in the span and began before it. */
  carriedVisits: Float64Array;
  /** For each move within the span, the ids of the zones left and entered, and the device. */
  moves: Uint32Array;
  /** Likewise, for those that began before it. */
  carriedMoves: Uint32Array;
}

/** By device: the zone that it last left and when, unless it has entered one since; and the list that it was last put in. */
interface Trail {
  leftZone: Uint32Array;
  leftAt: Float64Array;
  listed: Uint32Array;
  lists: number;
}

class Summing {
  private readonly counts: Int32Array;
  private readonly dwellMs: Float64Array;
  private readonly visitZones = new GrowingColumn();
  private readonly visitDevices = new GrowingColumn();
  private readonly moves = new GrowingColumn();
  private readonly carriedMoves = new GrowingColumn();
  private readonly carriedVisits: number[] = [];

  constructor(
    private readonly history: History,
    private readonly trail: Trail,
    readonly span: Span,
  ) {
    this.counts = new Int32Array(history.zones.ids.length * WIDTH);
    this.dwellMs = new Float64Array(history.zones.ids.length);
  }

  /** Adds rows from `first` on, and returns the first that lies past the span. */
  add({ start: base, keys, zones, devices, amounts }: Rows, first: number): number {
    const { counts, history } = this;
    const [{ start, end }, { leftZone, leftAt }, { numbers }] = [this.span, this.trail, history.zones];
    let [hour, hourUntil] = [0, -Infinity];
    for (let row = first; row < keys.length; row++) {
      const time = base + ((keys[row] as number) >>> RANK_BITS);
      if (time >= end) return row;
      const rank = (keys[row] as number) & RANK_MASK;
      const zoneId = zones[row] as number;
      const device = devices[row] as number;
      const zone = numbers[zoneId] ?? 0;
      const at = zone * WIDTH;
      if (time >= start && (rank === ENTER || rank === CROSS)) {
        const left = leftAt[device] as number;
        if (time - left <= LONGEST_MOVE_MS && leftZone[device] !== zoneId) {
          const moves = left < start ? this.carriedMoves : this.moves;
          moves.push(leftZone[device] as number);
          moves.push(zoneId);
          moves.push(device);
        }
        if (time >= hourUntil) {
          // Local hours begin on a quarter of an hour in every time zone, so one look serves the whole quarter.
          hour = Math.floor(localTime(history.cursor.timeZone, time).minute / 60);
          hourUntil = time - (time % QUARTER_HOUR_MS) + QUARTER_HOUR_MS;
        }
        (counts[at + VISITS] as number)++;
        (counts[at + HOURS + hour] as number)++;
        this.visitZones.push(zone);
        this.visitDevices.push(device);
        if (rank === ENTER && ++(counts[at + RISE] as number) > (counts[at + TOP_RISE] as number)) {
          counts[at + TOP_RISE] = counts[at + RISE] as number;
          counts[at + TOP_AT] = time - start;
        }
      } else if (time >= start) {
        const dwellMs = amounts[row] as number;
        const minute = Math.max(0, Math.min(BAND_BY_MINUTE.length - 1, dwellMs / MINUTE_MS)) | 0;
        (counts[at + ENDED] as number)++;
        (counts[at + RISE] as number)--;
        (counts[at + BANDS + (BAND_BY_MINUTE[minute] as number)] as number)++;
        (this.dwellMs[zone] as number) += dwellMs;
        if (time - dwellMs < start) this.carriedVisits.push(zoneId, time - dwellMs);
      }
      leftZone[device] = zoneId;
      leftAt[device] = rank === ENTER ? 0 : time;
    }
    return keys.length;
  }

  finish(): Summary {
    const { trail } = this;
    const [order, devices] = [orderBy(this.visitZones.finish()), this.visitDevices.finish()];
    const { ids } = this.history.zones;
    const active = [...ids.keys()].filter(
      (zone) => this.counts[zone * WIDTH + VISITS] || this.counts[zone * WIDTH + ENDED],
    );
    const [counts, visitors] = [new Int32Array(active.length * WIDTH), new GrowingColumn()];
    let visit = 0;
    for (const [place, zone] of active.entries()) {
      const at = place * WIDTH;
      counts.set(this.counts.subarray(zone * WIDTH, (zone + 1) * WIDTH), at);
      const [list, before] = [++trail.lists, visitors.size];
      for (const end = visit + (counts[at + VISITS] as number); visit < end; visit++) {
        const device = devices[order[visit] as number] as number;
        if (trail.listed[device] !== list) visitors.push(device);
        trail.listed[device] = list;
      }
      counts[at + ZONE_ID] = ids[zone] as number;
      counts[at + VISITORS] = visitors.size - before;
    }
    return {
      counts,
      dwellMs: Float64Array.from(active, (zone) => this.dwellMs[zone] as number),
      visitors: visitors.finish(),
      carriedVisits: new Float64Array(this.carriedVisits),
      moves: this.moves.finish(),
      carriedMoves: this.carriedMoves.finish(),
    };
  }
}

/** Works out the summaries of spans that follow each other, none longer than a day. It may pass over an empty one. */
export async function* summarise(history: History, spans: Span[]): AsyncGenerator<[Span, Summary]> {
  const [first, last] = [spans[0], spans.at(-1)];
  if (!first || !last) return;
  const size = history.deviceCount;
  const trail = {
    leftZone: new Uint32Array(size),
    leftAt: new Float64Array(size),
    listed: new Uint32Array(size),
    lists: 0,
  };
  let summing: Summing | undefined;
  for await (const rows of history.movements({ start: first.start - LONGEST_MOVE_MS, end: last.end })) {
    for (let row = 0; (row = summing?.add(rows, row) ?? row) < rows.keys.length;) {
      if (summing) yield [summing.span, summing.finish()];
      const time = timeAt(rows, row);
      summing = new Summing(history, trail, spans.find(({ end }) => time < end) as Span);
    }
  }
  if (summing) yield [summing.span, summing.finish()];
}
