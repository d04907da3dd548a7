import { eq } from 'drizzle-orm';
import { type Db, type Tx, rowsOf } from '../../platform/db/database';
import { alertLatches } from '../../schema/alerts';
import { type Outgoing, enqueue } from '../outbox/enqueue';
import { enabledEndpoints } from '../webhooks/endpoints';
import { type Notice, standardMessages } from '../webhooks/standard';
import { Latches } from './core/latches';
import type { RaisedAlert } from './core/spells';
import { callbackBody, wordAlert } from './core/wording';

export async function loadLatches(db: Db, appId: string): Promise<Latches> {
  const rows = await db.select().from(alertLatches).where(eq(alertLatches.appId, appId));
  return new Latches(rows.map(({ key, at, deviceId }) => ({ key, deviceId, time: Date.parse(at) })));
}

export async function storeLatches(tx: Tx, appId: string, latches: Latches): Promise<void> {
  const { set, released } = latches.takeChanges();
  if (set.length + released.length === 0) return;
  await tx.$client.query(
    `with released as (delete from alert_latches where app_id = $1 and key = any($2))
     insert into alert_latches (app_id, key, at, device_id)
     select $1, key, to_timestamp(time / 1000), "deviceId" from json_to_recordset($3) as latch (key text, time float8, "deviceId" text)
     on conflict (app_id, key) do update set at = excluded.at, device_id = excluded.device_id`,
    [appId, released, JSON.stringify(set)],
  );
}

/** Stores the alerts together with their webhooks and callbacks. `stale` has the silence of those from a stale count. */
export async function storeAlerts(
  tx: Tx,
  appId: string,
  firings: RaisedAlert[],
  stale: Map<RaisedAlert, number>,
  sendsMail: boolean,
): Promise<void> {
  const raised = firings.map((firing) => ({
    ...wordAlert(firing, stale.get(firing)),
    incidentId: firing.spell.id,
    stale: stale.has(firing) || undefined,
    zoneId: firing.facts.zone_id,
    zoneName: firing.facts.zone_name,
    deviceId: (firing.facts.device_id as string | undefined) ?? null,
    timestamp: new Date(firing.time).toISOString(),
  }));
  const ids = await rowsOf<{ id: string }>(
    tx,
    `insert into alerts (app_id, type, style, title, text, rule_name, zone_id, zone_name, device_id, at, incident_id, stale)
     select $1, type, style, title, text, "ruleName", "zoneId", "zoneName", "deviceId", "timestamp", "incidentId", stale is true
     from json_to_recordset($2) as alert (type text, style text, title text, text text,
       "ruleName" text, "zoneId" bigint, "zoneName" text, "deviceId" text, "timestamp" timestamptz, "incidentId" bigint, stale boolean)
     returning id`,
    [appId, JSON.stringify(raised)],
  );
  const notices = raised.map(({ timestamp, ...alert }, index): Notice => ({
    type: 'alert.raised',
    timestamp,
    data: { ...ids[index], ...alert },
  }));
  const callbacks = firings.flatMap((firing, index): Outgoing[] => {
    const { type, params } = firing.rule.source.event ?? {};
    const to = type === 'post_to_callback_url' && params?.callback_url;
    return to
      ? [
          {
            to,
            type: 'alert.callback',
            deviceId: raised[index]?.deviceId,
            payload: callbackBody(firing, stale.has(firing), sendsMail),
          },
        ]
      : [];
  });
  await enqueue(tx, appId, [...standardMessages(await enabledEndpoints(tx, appId), notices), ...callbacks]);
}
