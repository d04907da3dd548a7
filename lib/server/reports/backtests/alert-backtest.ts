import type { AlertRule } from '../../../model/alert-rules';
import type { AlertBacktest } from '../../../model/backtest';
import { HOUR_MS, MINUTE_MS } from '../../../model/time';
import type { RuleSet } from '../../catalog/rule-sets';
import { compileAlertRules } from '../../outgoing/alerts/core/compile';
import { Scene, type SceneEvent, isArrival } from '../../outgoing/alerts/core/scene';
import type { RaisedAlert } from '../../outgoing/alerts/core/spells';
import { Watcher } from '../../outgoing/alerts/core/watcher';
import { wordAlert } from '../../outgoing/alerts/core/wording';
import { watchedZones } from '../../outgoing/alerts/load-scene';
import { silencesIn } from '../../outgoing/alerts/measure';
import { type Db, rowsOf } from '../../platform/db/database';
import { invalid } from '../../platform/problem';
import { epochMs } from '../../schema/fragments';
import { visitsOpenThrough } from '../events/open-visits';
import type { Pace } from './runner';

const EVENTS_AT_ONCE = 2_000;
const ALERTS_LISTED = 100;

/** The events of each instant in turn. */
export async function* moments(
  db: Db,
  appId: string,
  from: number,
  to: number,
): AsyncGenerator<SceneEvent[]> {
  let moment: SceneEvent[] = [];
  for (let after = { time: from, id: '0' }; ;) {
    const events = await rowsOf<SceneEvent & { id: string }>(
      db,
      `select id, type, zone_id as "zoneId", device_id as "deviceId", ${epochMs('at')} as time,
         reason
       from events where app_id = $1 and at >= $2 and (at > $2 or id > $3) and at < $4 order by at, id limit ${EVENTS_AT_ONCE}`,
      [appId, new Date(after.time), after.id, new Date(to)],
    );
    for (const event of events) {
      if (moment[0] && moment[0].time !== event.time) {
        yield moment;
        moment = [];
      }
      moment.push((after = event));
    }
    if (events.length < EVENTS_AT_ONCE) break;
  }
  if (moment.length > 0) yield moment;
}

export async function sceneAt(db: Db, ruleSet: RuleSet, time: number, usesTags: boolean): Promise<Scene> {
  const appId = ruleSet.app.id;
  const scene = new Scene();
  scene.setZones(watchedZones(ruleSet));
  for (const { zoneId, deviceId, since } of await visitsOpenThrough(db, appId, time, time))
    scene.addVisit(zoneId, deviceId, since);
  for await (const moment of moments(db, appId, time - MINUTE_MS, time))
    for (const event of moment) if (isArrival(event)) scene.noteArrival(event.zoneId, event.time, time);
  if (!usesTags) return scene;
  const sql = `select device_id as id, tags from devices where app_id = $1 and tags <> '{}'`;
  for (const { id, tags } of await rowsOf<{ id: string; tags: string[] }>(db, sql, [appId]))
    scene.noteTags(id, tags);
  return scene;
}

/** When the zones that these events touched next need judging. Asking the watcher would look at every zone. */
function dueAfter({ scene, usesTotals }: Watcher, events: SceneEvent[]): number {
  // A total is a fact of zones that no event touched.
  if (usesTotals) return 0;
  let dueAt = Infinity;
  for (const zoneId of new Set(events.map((event) => event.zoneId))) {
    const place = scene.place(zoneId);
    dueAt = Math.min(dueAt, place.dueAt);
    for (const visit of place.visits.values()) dueAt = Math.min(dueAt, visit.dueAt);
  }
  return dueAt;
}

/** Plays stored events to the code that runs alert rules, on the events' own clock. It stores and calls nothing. */
export async function backtestAlerts(
  db: Db,
  ruleSet: RuleSet,
  { from, to: askedTo, rules: sources }: { from: number; to: number; rules: AlertRule[] },
  pace: Pace,
  mostAlerts = Infinity,
): Promise<AlertBacktest> {
  const to = Math.min(askedTo, Date.now());
  const rules = compileAlertRules(sources);
  const watcher = new Watcher(
    rules,
    await sceneAt(db, ruleSet, from, JSON.stringify(sources).includes('device_tags')),
  );
  const [byRule, byHour] = [new Map<number, number>(), new Map<number, number>()];
  let latest: RaisedAlert[] = [];
  let [fired, incidents, events, dueAt] = [0, 0, 0, from];

  async function collect(now: number): Promise<void> {
    incidents += watcher.spells.takeChanges().begun.length;
    for (const firing of watcher.takeRaised()) {
      const hour = firing.time - ((firing.time - from) % HOUR_MS);
      byHour.set(hour, (byHour.get(hour) ?? 0) + 1);
      byRule.set(firing.rule.index, (byRule.get(firing.rule.index) ?? 0) + 1);
      if (latest.push(firing) > 2 * ALERTS_LISTED) latest = latest.slice(-ALERTS_LISTED);
      fired++;
    }
    if (fired > mostAlerts)
      throw invalid(
        'from',
        `Over ${mostAlerts.toLocaleString('en')} alerts would fire. Choose a shorter period`,
      );
    if (!pace.isDue()) return;
    watcher.spells.forget(now, () => false);
    await pace.pause((now - from) / (to - from));
  }

  async function tickUntil(time: number): Promise<void> {
    while (dueAt < time) {
      const now = dueAt;
      dueAt = Math.max(now + 1, watcher.tick(now));
      await collect(now);
    }
  }

  for await (const moment of moments(db, ruleSet.app.id, from, to)) {
    const { time } = moment[0] as SceneEvent;
    await tickUntil(time);
    watcher.apply(moment, time);
    dueAt = Math.max(time, Math.min(dueAt, dueAfter(watcher, moment)));
    events += moment.length;
    await collect(time);
  }
  await tickUntil(to);
  return {
    fired,
    incidents,
    untestedFacts: silencesIn(rules),
    events,
    rules: rules.map(({ index, source }) => ({
      name: source.name ?? `Rule ${index + 1}`,
      fired: byRule.get(index) ?? 0,
    })),
    hours: [...byHour].map(([start, count]) => ({ start: new Date(start).toISOString(), fired: count })),
    alerts: latest
      .slice(-ALERTS_LISTED)
      .reverse()
      .map((firing) => {
        const { title, text, ruleName } = wordAlert(firing);
        return {
          title,
          text,
          ruleName,
          zoneId: String(firing.facts.zone_id),
          timestamp: new Date(firing.time).toISOString(),
        };
      }),
  };
}
