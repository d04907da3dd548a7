import type { AlertRule } from '../../../model/alert-rules';
import type { RuleSet } from '../../catalog/rule-sets';
import { compileAlertRules } from '../../outgoing/alerts/core/compile';
import type { SceneEvent } from '../../outgoing/alerts/core/scene';
import { Watcher } from '../../outgoing/alerts/core/watcher';
import { storeAlerts, storeLatches } from '../../outgoing/alerts/store-alerts';
import { beginIncidents } from '../../outgoing/alerts/store-incidents';
import { type Tx, rowsOf } from '../../platform/db/database';
import { moments, sceneAt } from '../../reports/backtests/alert-backtest';
import { epochMs } from '../../schema/fragments';

const STAFF = 'Simulated steward';

/** Those that are over were seen to, halfway through or after three minutes. The open ones wait for whoever is looking. */
async function acknowledgeEnded(tx: Tx, appId: string): Promise<void> {
  await tx.$client.query(
    `with seen as (
       update incidents set acknowledged_by = $2,
         acknowledged_at = started_at + least(interval '3 minutes', (ended_at - started_at) / 2)
       where app_id = $1 and ended_at is not null returning id, acknowledged_at)
     update alerts set acknowledged_by = $2, acknowledged_at = greatest(alerts.at, seen.acknowledged_at)
     from seen where app_id = $1 and incident_id = seen.id`,
    [appId, STAFF],
  );
}

/**
 * Plays stored events and counter readings to the alert rules on their own clock, and stores what the rules raise.
 * The live watch then carries on with the incidents that are still open.
 */
export async function raisePastIncidents(
  tx: Tx,
  ruleSet: RuleSet,
  rules: AlertRule[],
  from: number,
  to: number,
): Promise<void> {
  const appId = ruleSet.app.id;
  const scene = await sceneAt(tx, ruleSet, from, false);
  const watcher = new Watcher(compileAlertRules(rules), scene);
  const readings = await rowsOf<{ zoneId: string; time: number; people: number }>(
    tx,
    `select zone_id as "zoneId", ${epochMs('at')} as time, people from counter_readings
     where app_id = $1 and at >= $2 and people is not null order by at`,
    [appId, new Date(from)],
  );
  let dueAt = from;

  function playUntil(time: number): void {
    for (let now; (now = Math.min(dueAt, readings[0]?.time ?? Infinity)) <= time;) {
      const reading = readings[0]?.time === now && readings.shift();
      if (reading) scene.setMeasured(new Map([[reading.zoneId, { counted: reading.people }]]), undefined);
      dueAt = Math.max(now + 1, watcher.tick(now));
    }
  }

  for await (const moment of moments(tx, appId, from, to + 1)) {
    const { time } = moment[0] as SceneEvent;
    playUntil(time);
    watcher.apply(moment, time);
    dueAt = time;
  }
  playUntil(to);
  await beginIncidents(tx, appId, scene, watcher.spells.takeChanges().begun, new Map());
  await storeAlerts(tx, appId, watcher.takeRaised(), new Map(), false);
  await storeLatches(tx, appId, watcher.latches);
  await acknowledgeEnded(tx, appId);
}
