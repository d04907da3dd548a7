import { localTime } from '../../../engine/local-time';
import { type Span, daysTouching } from '../history/calendar';
import { summariesOf } from '../history/days';
import type { History } from '../history/history';
import {
  BANDS,
  DWELL_EDGES_MINUTES,
  ENDED,
  HOURS,
  RISE,
  type Summary,
  TOP_AT,
  TOP_RISE,
  VISITORS,
  VISITS,
  WIDTH,
  ZONE_ID,
} from '../history/summary';
import type { Period } from './period';

export class ZoneTally {
  visits = 0;
  ended = 0;
  dwellMs = 0;
  /** Who was inside as the period began is learnt only as they leave, so `rise` and `topRise` count from there. */
  insideAtStart = 0;
  rise = 0;
  topRise = 0;
  topRiseAt = 0;
}

/** Adds up the summaries of one period, which must come in time order. */
export class VisitTally {
  readonly zones: ZoneTally[];
  readonly series: { start: string; visits: number; devices: number }[];
  readonly dwell = new Float64Array(DWELL_EDGES_MINUTES.length + 1);
  readonly weekHours = new Float64Array(7 * 24);
  devices = 0;
  returningDevices = 0;

  /** For each device its last step and its first day, side by side. Both count from 1, so that 0 is none. */
  private readonly seen: Int16Array;

  constructor(
    private readonly history: History,
    readonly period: Period,
    /** By zone id, 1 if the report is about it. */
    private readonly wanted: Uint8Array,
  ) {
    this.zones = history.zones.ids.map(() => new ZoneTally());
    this.series = period.series({ visits: 0, devices: 0 });
    this.seen = new Int16Array(2 * history.deviceCount);
  }

  /** `also` is shown each summary, with its day of the period from 1. */
  async addPeriod(also?: (summary: Summary, span: Span, day: number) => void): Promise<void> {
    const { period } = this;
    const spans = period.steps.map((start, step) => ({ start, end: period.endOfStep(step) }));
    for await (const [span, summary] of summariesOf(this.history, spans)) {
      const { day, weekday } = localTime(period.timeZone, span.start);
      this.add(summary, spans.indexOf(span), day - period.firstDay + 1, weekday);
      also?.(summary, span, day - period.firstDay + 1);
    }
  }

  /** For the time after the period, which counts for nothing but the net change in who is inside. */
  async addRiseUntil(end: number): Promise<void> {
    const { timeZone, end: start } = this.period;
    const spans = daysTouching(timeZone, { start, end }).map((day) => ({
      ...day,
      start: Math.max(start, day.start),
    }));
    for await (const [, { counts }] of summariesOf(this.history, spans)) {
      for (let at = 0; at < counts.length; at += WIDTH) {
        const zone = this.zoneWith(counts[at + ZONE_ID] as number);
        if (zone) zone.rise += counts[at + RISE] as number;
      }
    }
  }

  /** If the report is about it. */
  zoneWith(id: number): ZoneTally | undefined {
    return this.wanted[id] ? this.zones[this.history.zones.numbers[id] as number] : undefined;
  }

  private add(
    { counts, dwellMs, visitors, carriedVisits }: Summary,
    step: number,
    day: number,
    weekday: number,
  ): void {
    const { dwell, weekHours, period } = this;
    const point = this.series[step] as VisitTally['series'][number];
    for (let at = 0, end = 0; at < counts.length; at += WIDTH) {
      const first = end;
      end += counts[at + VISITORS] as number;
      const zone = this.zoneWith(counts[at + ZONE_ID] as number);
      if (!zone) continue;
      point.visits += counts[at + VISITS] as number;
      point.devices += this.see(visitors, first, end, step + 1, day);
      zone.visits += counts[at + VISITS] as number;
      zone.ended += counts[at + ENDED] as number;
      zone.dwellMs += dwellMs[at / WIDTH] as number;
      if (zone.rise + (counts[at + TOP_RISE] as number) > zone.topRise) {
        zone.topRise = zone.rise + (counts[at + TOP_RISE] as number);
        zone.topRiseAt = (period.steps[step] as number) + (counts[at + TOP_AT] as number);
      }
      zone.rise += counts[at + RISE] as number;
      for (let band = 0; band < dwell.length; band++)
        (dwell[band] as number) += counts[at + BANDS + band] as number;
      for (let hour = 0; hour < 24; hour++)
        (weekHours[weekday * 24 + hour] as number) += counts[at + HOURS + hour] as number;
    }
    for (let at = 0; at < carriedVisits.length; at += 2) {
      const zone = this.zoneWith(carriedVisits[at] as number);
      if (zone && (carriedVisits[at + 1] as number) < period.start) zone.insideAtStart++;
    }
  }

  /** Returns how many of them are new to the step. A first day of -1 marks a device already counted as returning. */
  private see(visitors: Uint32Array, first: number, end: number, step: number, day: number): number {
    const { seen } = this;
    let count = 0;
    for (let index = first; index < end; index++) {
      const at = 2 * (visitors[index] as number);
      count += Number(seen[at] !== step);
      seen[at] = step;
      const firstDay = seen[at + 1] as number;
      if (firstDay === 0) {
        this.devices++;
        seen[at + 1] = day;
      } else if (firstDay > 0 && firstDay !== day) {
        this.returningDevices++;
        seen[at + 1] = -1;
      }
    }
    return count;
  }
}
