import { localTime } from '../../../engine/local-time';
import { HOUR_MS, MINUTE_MS } from '../../../model/time';
import { type Day, RANK_MASK, resized } from '../history/day';
import { CROSS, ENTER } from '../history/sources';
import { Bands } from './bands';
import type { Period } from './period';

const QUARTER_HOUR_MS = 15 * MINUTE_MS;
const DWELL_EDGES_MINUTES = [1, 5, 15, 30, 60, 120, 240];
/** Leaving one zone and entering another later than this are two outings, not a move. */
const LONGEST_MOVE_MS = HOUR_MS;

export class ZoneTally {
  visits = 0;
  /** The device of each visit, in order. Before each day's first comes that day's number, negated. */
  visitors = new Int32Array(0);
  visitorCount = 0;
  day = 0;
  ended = 0;
  dwellMs = 0;
  /** Who was inside as the period began is learnt only as they leave, so `rise` and `topRise` count from there. */
  insideAtStart = 0;
  rise = 0;
  topRise = 0;
  topRiseAt = 0;

  addVisitor(entry: number): void {
    if (this.visitorCount === this.visitors.length)
      this.visitors = resized(this.visitors, 2 * this.visitorCount + 16);
    this.visitors[this.visitorCount++] = entry;
  }
}

/** Adds up one period's movements, which must come in time order. */
export class VisitTally {
  readonly zones: ZoneTally[];
  readonly series: { start: string; visits: number; devices: number }[];
  readonly dwell = new Bands(DWELL_EDGES_MINUTES);
  readonly weekHours = new Uint32Array(7 * 24);
  devices = 0;
  returningDevices = 0;

  // By device. Days and steps count from 1, so that 0 is none; -1 marks a device already counted as returning.
  private readonly firstDay: Int32Array;
  private readonly lastStep: Int32Array;
  private readonly leftZone: Int32Array;
  private readonly leftAt: Float64Array;
  private clock = { until: 0, day: 0, step: 0, cell: 0 };

  constructor(
    readonly period: Period,
    /** By zone, 1 if the report is about it. */
    readonly wanted: Uint8Array,
    deviceCount: number,
    /** If given, gains the device of each move, by `from × zones + to`. */
    private readonly moves?: Map<number, number[]>,
  ) {
    this.zones = Array.from(wanted, () => new ZoneTally());
    this.series = period.series({ visits: 0, devices: 0 });
    this.firstDay = new Int32Array(deviceCount);
    this.lastStep = new Int32Array(deviceCount);
    this.leftZone = new Int32Array(deviceCount);
    this.leftAt = new Float64Array(deviceCount);
  }

  readonly addRows = (day: Day, first: number, end: number): void => {
    const { keys, zones, devices, values } = day;
    const { wanted, leftZone, leftAt } = this;
    for (let row = first; row < end; row++) {
      const time = day.timeAt(row);
      const rank = (keys[row] as number) & RANK_MASK;
      const zone = zones[row] as number;
      const device = devices[row] as number;
      if (rank === ENTER || rank === CROSS) {
        if (time - (leftAt[device] as number) <= LONGEST_MOVE_MS)
          this.move(device, leftZone[device] as number, zone);
        if (wanted[zone]) this.arrive(this.zones[zone] as ZoneTally, device, time, rank === ENTER);
      } else if (wanted[zone]) this.leave(this.zones[zone] as ZoneTally, time, values[row] as number);
      leftZone[device] = zone;
      leftAt[device] = rank === ENTER ? 0 : time;
    }
  };

  /** For rows after the period, which count for nothing but the net change in who is inside. */
  readonly addRiseOnly = ({ keys, zones }: Day, first: number, end: number): void => {
    for (let row = first; row < end; row++) {
      const [zone, rank] = [zones[row] as number, (keys[row] as number) & RANK_MASK];
      if (this.wanted[zone] && rank !== CROSS)
        (this.zones[zone] as ZoneTally).rise += rank === ENTER ? 1 : -1;
    }
  };

  private move(device: number, from: number, to: number): void {
    if (!this.moves || from === to || !(this.wanted[from] || this.wanted[to])) return;
    const key = from * this.wanted.length + to;
    const movers = this.moves.get(key);
    if (movers) movers.push(device);
    else this.moves.set(key, [device]);
  }

  /** Local hours and days begin on a quarter of an hour in every time zone, so one look serves the whole quarter. */
  private setClock(time: number): void {
    const { period } = this;
    const { day, weekday, minute } = localTime(period.timeZone, time);
    let { step } = this.clock;
    while (time >= period.endOfStep(step)) step++;
    const until = time - (time % QUARTER_HOUR_MS) + QUARTER_HOUR_MS;
    this.clock = {
      until,
      day: day - period.firstDay + 1,
      step,
      cell: weekday * 24 + Math.floor(minute / 60),
    };
  }

  private arrive(zone: ZoneTally, device: number, time: number, stays: boolean): void {
    if (time >= this.clock.until) this.setClock(time);
    const { day, step, cell } = this.clock;
    const point = this.series[step] as VisitTally['series'][number];
    point.visits++;
    (this.weekHours[cell] as number)++;
    point.devices += Number(this.lastStep[device] !== step + 1);
    this.lastStep[device] = step + 1;
    const firstDay = this.firstDay[device] as number;
    if (firstDay === 0) {
      this.devices++;
      this.firstDay[device] = day;
    } else if (firstDay > 0 && firstDay !== day) {
      this.returningDevices++;
      this.firstDay[device] = -1;
    }
    zone.visits++;
    if (zone.day !== day) zone.addVisitor(-(zone.day = day));
    zone.addVisitor(device);
    if (!stays || ++zone.rise <= zone.topRise) return;
    zone.topRise = zone.rise;
    zone.topRiseAt = time;
  }

  private leave(zone: ZoneTally, time: number, dwellMs: number): void {
    zone.ended++;
    zone.dwellMs += dwellMs;
    zone.rise--;
    this.dwell.add(dwellMs);
    if (time - dwellMs < this.period.start) zone.insideAtStart++;
  }
}

/** Each device once, over all these zones. `firstDay` is scratch space with a zero for each device, and is left that way. */
export function countVisitors(
  zones: ZoneTally[],
  firstDay: Int32Array,
): { devices: number; returningDevices: number } {
  let [devices, returningDevices, day] = [0, 0, 0];
  for (const { visitors, visitorCount } of zones) {
    for (let index = 0; index < visitorCount; index++) {
      const device = visitors[index] as number;
      if (device < 0) day = -device;
      else if (firstDay[device] === 0) {
        devices++;
        firstDay[device] = day;
      } else if (firstDay[device] !== day && firstDay[device] !== -1) {
        returningDevices++;
        firstDay[device] = -1;
      }
    }
  }
  for (const { visitors, visitorCount } of zones)
    for (let index = 0; index < visitorCount; index++) firstDay[Math.max(0, visitors[index] as number)] = 0;
  return { devices, returningDevices };
}
