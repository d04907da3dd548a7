import { setTimeout as sleep } from 'node:timers/promises';
import { and, desc, gt, lte } from 'drizzle-orm';
import type { Logger } from 'pino';
import type { ZoneEvent } from '../../../model/event';
import { LIMITS } from '../../../model/limits';
import { SECOND_MS } from '../../../model/time';
import type { RuleSets } from '../../catalog/rule-sets';
import type { Bus } from '../../platform/db/bus';
import type { Db } from '../../platform/db/database';
import type { EventStream } from '../../platform/http/event-stream';
import { type Repeating, repeat } from '../../platform/jobs';
import { events } from '../../schema/tracking';
import { findEvents } from '../events/queries';
import { changesAfter, flowsSince, startOfDay } from './count-queries';
import type { ZoneLens } from './limited-stream';
import { Readers } from './readers';
import { type Recount, Recounts } from './recounts';
import { Signals } from './signals';
import { Tallies } from './tallies';

/** The least time from one message to the next. */
const BREATH_MS = 60;

const FEED_LENGTH = LIMITS.liveFeedEvents;
const DRAWN_KINDS = ['app', 'zone', 'beacon', 'venue', 'bubble'];

interface Needs {
  db: Db;
  bus: Bus;
  log: Logger;
  ruleSets: RuleSets;
}

/** One app's live numbers on this server. It reads only the database, so it sees what any server took in. */
class Hub {
  readonly readers = new Readers();
  readonly job: Repeating;
  private readonly tallies = new Tallies();
  private readonly signals = new Signals();
  private readonly subscriptions: (() => void)[];
  private feed: ZoneEvent[] = [];
  private lastEventId: number | undefined;
  private dayStart = new Date(0);
  private readonly recounts: Recounts;
  /** True at first, and after an erasure, which takes events away and ends visits with none. */
  private startsAfresh = true;

  constructor(
    private readonly needs: Needs,
    private readonly appId: string,
  ) {
    const { bus, log } = needs;
    this.recounts = new Recounts(needs, appId, () => this.job.wake());
    this.job = repeat(log, 'live counts', SECOND_MS, async () => {
      const breath = sleep(BREATH_MS);
      // Pings alone would let a page go on calling its numbers live.
      await this.refresh().catch((error: unknown) => {
        this.readers.closeAll();
        throw error;
      });
      await breath;
    });
    this.subscriptions = [
      bus.on('activity', (news) => news.appId === appId && this.stir()),
      bus.on('counted', (news) => news.appId === appId && this.stir()),
      bus.on('erased', (news) => news.appId === appId && this.rereadFeed()),
      bus.on('reconnected', () => {
        this.readers.announceEdit(DRAWN_KINDS);
        this.rereadFeed();
      }),
      bus.on('edited', (edit) => {
        if (edit.appId === appId && edit.kinds.some((kind) => DRAWN_KINDS.includes(kind)))
          this.readers.announceEdit(edit.kinds);
      }),
    ];
  }

  stop(): void {
    for (const unsubscribe of this.subscriptions) unsubscribe();
    void this.job.stop();
  }

  private stir(): void {
    this.recounts.isStirred = true;
    this.job.wake();
  }

  private rereadFeed(): void {
    this.startsAfresh = true;
    this.job.wake();
  }

  private async refresh(): Promise<void> {
    const { appId, tallies, startsAfresh } = this;
    const { db } = this.needs;
    this.startsAfresh = false;
    const counted = startsAfresh ? await this.recounts.now() : this.recounts.takeFinished();
    const after = (this.lastEventId ??= counted?.lastEventId ?? 0);
    const changes = await changesAfter(db, appId, this.dayStart, after);
    const upTo = (this.lastEventId = changes?.lastEventId ?? after);
    for (const zone of changes?.zones ?? []) tallies.add(zone, zone[5]);
    if (counted) await this.takeIn(counted, upTo);
    const shownTo = startsAfresh ? 0 : after;
    const recent = and(
      gt(events.id, String(Math.max(shownTo, upTo - FEED_LENGTH))),
      lte(events.id, String(upTo)),
    );
    const fresh = upTo > shownTo ? await findEvents(db, appId, recent, [desc(events.id)], FEED_LENGTH) : [];
    this.feed = startsAfresh ? fresh : [...fresh, ...this.feed].slice(0, FEED_LENGTH);
    if (startsAfresh) this.readers.startAfresh();
    const zones = tallies.takeChanged();
    const { isNew, ...signals } = this.signals.takeChanged();
    const change = isNew || zones.length + fresh.length > 0 ? { zones, ...signals, events: fresh } : null;
    this.readers.publish(() => ({ zones: tallies.all(), ...this.signals.all(), events: this.feed }), change);
  }

  /** The recount is of an earlier moment than the event `upTo`, so what has happened since goes on top of it. */
  private async takeIn(
    { lastEventId, zones, venues, heard, timeZone }: Recount,
    upTo: number,
  ): Promise<void> {
    const since =
      lastEventId < upTo
        ? await changesAfter(this.needs.db, this.appId, this.dayStart, lastEventId, upTo)
        : null;
    this.signals.set(zones, venues, heard);
    this.tallies.setInside(zones);
    for (const [zoneId, , , , , net] of since?.zones ?? []) this.tallies.add([zoneId, 0, 0, 0, 0], net);
    this.turnDay(startOfDay(timeZone, Date.now()), upTo);
  }

  /** A whole day of events can take a while to add up, so the counts do not wait for it. */
  private turnDay(dayStart: Date, upTo: number): void {
    if (dayStart.getTime() === this.dayStart.getTime()) return;
    this.dayStart = dayStart;
    this.tallies.clearFlows();
    flowsSince(this.needs.db, this.appId, dayStart, upTo).then(
      (flows) => {
        if (this.dayStart === dayStart) for (const flow of flows) this.tallies.add(flow);
        this.job.wake();
      },
      () => this.readers.closeAll(),
    );
  }
}

/** The hubs of the apps that someone is watching on this server. */
export class LiveHubs {
  private readonly hubs = new Map<string, Hub>();

  constructor(private readonly needs: Needs) {}

  /** Sends the stream a snapshot and then changes. */
  watch(appId: string, stream: EventStream, seesDevices: boolean, lens?: ZoneLens): void {
    const hub = this.hubs.get(appId) ?? new Hub(this.needs, appId);
    this.hubs.set(appId, hub);
    hub.readers.add(stream, seesDevices, lens);
    hub.job.wake();
    stream.onDrain(hub.job.wake);
    stream.onClose(() => {
      hub.readers.remove(stream);
      if (hub.readers.size > 0) return;
      this.hubs.delete(appId);
      hub.stop();
    });
  }
}
