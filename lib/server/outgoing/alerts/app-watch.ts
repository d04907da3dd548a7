import { randomUUID } from 'node:crypto';
import { MINUTE_MS, SECOND_MS } from '../../../model/time';
import type { RuleSet, RuleSets } from '../../catalog/rule-sets';
import type { Bus } from '../../platform/db/bus';
import { type Database, type Tx, rowsOf, transaction } from '../../platform/db/database';
import { restAfter } from '../../tracking/occupancy/census';
import { compileAlertRules } from './core/compile';
import type { RaisedAlert } from './core/spells';
import { Watcher } from './core/watcher';
import { eventsAfter, loadScene, loadTags, toMoments, watchedZones } from './load-scene';
import { findStale, measure, silencesIn } from './measure';
import { escalate } from './staff/escalate';
import type { Letterhead } from './staff/mail';
import { tellStaff } from './staff/tell';
import { loadLatches, storeAlerts, storeLatches } from './store-alerts';
import { beginIncidents, loadSpells, updateIncidents } from './store-incidents';
import { currentRules } from './versions';

const LEASE_MS = 6 * SECOND_MS;
const EVENTS_AT_ONCE = 5_000;
const TAGS_MS = 5 * SECOND_MS;

/** Erasing a device ends its visits with no event, so now and then the scene is read afresh. */
const RELOAD_MS = 5 * MINUTE_MS;

interface Row {
  holder: string | null;
  rulesVersion: number;
  lastEventId: number;
}

interface Watching extends Row {
  watcher: Watcher;
  ruleSet: RuleSet;
  loadedAt: number;
  tagsAt: number;
  /** When silences are next measured. */
  measureAt: number;
}

interface Judged {
  raised: RaisedAlert[];
  hasIncidentNews: boolean;
}

export interface WatchNeeds extends Omit<Letterhead, 'app' | 'productName'> {
  brand: { name: string };
  db: Database;
  bus: Bus;
  ruleSets: RuleSets;
}

/** Runs one app's rules. The scene stays in memory for as long as this server is the one that last wrote. */
export class AppWatch {
  readonly holder = randomUUID();
  /** When it next has work, if nothing happens before. */
  dueAt = 0;
  /** A counter has a new figure. */
  isCounted = false;
  private memory: Watching | null = null;

  constructor(
    private readonly needs: WatchNeeds,
    private readonly appId: string,
  ) {}

  async run(): Promise<void> {
    const { db, bus, ruleSets } = this.needs;
    const { appId, memory: remembered } = this;
    const ruleSet = await ruleSets.current(appId);
    // From here on the memory runs ahead of the database, so it is kept only once the commit is known.
    this.memory = null;
    this.dueAt = Date.now() + LEASE_MS / 3;
    const done = await transaction(db, async (tx) => {
      const [row] = await rowsOf<Row>(
        tx,
        `select holder, rules_version as "rulesVersion", last_event_id::float8 as "lastEventId" from alert_watches
         where app_id = $1 and (holder = $2 or leased_until <= now()) for update`,
        [appId, this.holder],
      );
      if (!row) return null;
      const isCurrent =
        remembered && row.holder === this.holder && row.rulesVersion === remembered.rulesVersion;
      const memory =
        isCurrent && Date.now() - remembered.loadedAt < RELOAD_MS
          ? remembered
          : await this.load(tx, row, ruleSet);
      return { memory, ...(await this.judge(tx, memory, ruleSet)) };
    });
    this.memory = done?.memory ?? null;
    if (done?.hasIncidentNews) bus.publish('incidents', { appId });
    if (!done?.raised.length) return;
    bus.publish('alerted', {
      appId,
      isAboutDevices: done.raised.every(({ facts }) => facts.device_id !== undefined),
    });
  }

  private async load(tx: Tx, row: Row, ruleSet: RuleSet): Promise<Watching> {
    const rules = compileAlertRules((await currentRules(tx, this.appId)).rules);
    const scene = await loadScene(tx, ruleSet, row.lastEventId);
    const watcher = new Watcher(
      rules,
      scene,
      await loadLatches(tx, this.appId),
      await loadSpells(tx, this.appId),
    );
    watcher.forget(Date.now());
    return { ...row, watcher, ruleSet, loadedAt: Date.now(), tagsAt: 0, measureAt: 0 };
  }

  private async judge(tx: Tx, memory: Watching, ruleSet: RuleSet): Promise<Judged> {
    const { appId } = this;
    const { watcher } = memory;
    const { scene } = watcher;
    if (memory.ruleSet !== ruleSet) {
      scene.setZones(watchedZones((memory.ruleSet = ruleSet)));
      watcher.forget(Date.now());
    }
    const usesTags = watcher.rules.some(({ source }) => JSON.stringify(source).includes('device_tags'));
    if (usesTags && Date.now() - memory.tagsAt > TAGS_MS) {
      scene.setTags(await loadTags(tx, appId));
      memory.tagsAt = Date.now();
    }
    if (this.isCounted || Date.now() >= memory.measureAt) await this.measure(tx, memory);
    const events = await eventsAfter(tx, appId, memory.lastEventId, EVENTS_AT_ONCE, usesTags);
    const now = Date.now();
    for (const { deviceId, tags } of events) if (tags) scene.noteTags(deviceId, tags);
    for (const moment of toMoments(events, ruleSet)) watcher.apply(moment, now);
    memory.lastEventId = events.at(-1)?.id ?? memory.lastEventId;
    // While behind, a device may seem to be still inside only because its exit has not been read yet.
    this.dueAt = Math.min(this.dueAt, events.length < EVENTS_AT_ONCE ? watcher.tick(now) : 0);
    const judged = await this.store(tx, watcher, ruleSet);
    await tx.$client.query(
      `update alert_watches set holder = $2, last_event_id = $3, leased_until = clock_timestamp() + interval '${LEASE_MS} ms'
       where app_id = $1`,
      [appId, this.holder, memory.lastEventId],
    );
    return judged;
  }

  private async measure(tx: Tx, memory: Watching): Promise<void> {
    const { watcher, ruleSet } = memory;
    const startedAt = Date.now();
    this.isCounted = false;
    await measure(tx, ruleSet, watcher.scene, silencesIn(watcher.rules));
    memory.measureAt = Date.now() + Math.max(SECOND_MS, restAfter(Date.now() - startedAt));
  }

  private async store(tx: Tx, watcher: Watcher, { app }: RuleSet): Promise<Judged> {
    const { appId } = this;
    const { publicUrl, brand, sendsMail } = this.needs;
    const letterhead = { app, publicUrl, productName: brand.name, sendsMail };
    const [raised, { begun, changed }] = [watcher.takeRaised(), watcher.spells.takeChanges()];
    if (raised.length + begun.length > 0) {
      const stale = await findStale(tx, appId, watcher.scene, [...raised, ...begun]);
      if (begun.length > 0) await beginIncidents(tx, appId, watcher.scene, begun, stale);
      if (raised.length > 0) await storeAlerts(tx, appId, raised, stale, sendsMail);
      await tellStaff(tx, letterhead, watcher, { begun, raised, stale });
    }
    if (changed.length > 0) await updateIncidents(tx, appId, changed);
    const hasEscalated = await escalate(tx, letterhead, watcher);
    await storeLatches(tx, appId, watcher.latches);
    return { raised, hasIncidentNews: hasEscalated || begun.length + changed.length > 0 };
  }
}
