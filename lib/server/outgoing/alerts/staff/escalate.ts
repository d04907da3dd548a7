import { SECOND_MS } from '../../../../model/time';
import { type Tx, rowsOf } from '../../../platform/db/database';
import { epochMs } from '../../../schema/fragments';
import { enqueue } from '../../outbox/enqueue';
import type { Watcher } from '../core/watcher';
import { hasRested, isPaced } from './choose';
import { type Letterhead, mailsFor } from './mail';
import type { Told } from './wording';

interface Overdue {
  key: string;
  zone: string;
  before: string;
}

const IS_OVERDUE = `app_id = $1 and rule_key = due.key and started_at <= due.before
  and ended_at is null and acknowledged_at is null and escalated_at is null`;

const pacingKey = ({ key, zone }: Overdue): string => `escalated ${key} ${zone}`;

/**
 * Tells the second recipients of the open incidents that nobody has acknowledged in time. An incident is marked in the
 * transaction that queues its mail, so that happens once. True if there were any.
 */
export async function escalate(
  tx: Tx,
  letterhead: Letterhead,
  { rules, latches }: Watcher,
): Promise<boolean> {
  const [appId, now] = [letterhead.app.id, Date.now()];
  const escalating = rules.filter(({ recipients }) => recipients.second.length > 0);
  if (!letterhead.sendsMail || escalating.length === 0) return false;
  const byKey = new Map(escalating.map((rule) => [rule.key, rule]));
  const limits = escalating.map(({ key, recipients }) => ({
    key,
    before: new Date(now - recipients.secondAfterSeconds * SECOND_MS),
  }));
  const overdue = await rowsOf<Overdue>(
    tx,
    `select distinct key, zone_id as zone, before
     from incidents, json_to_recordset($2) as due (key text, before timestamptz) where ${IS_OVERDUE}`,
    [appId, JSON.stringify(limits)],
  );
  // Devices that fall due one after another wait for the rule's allowance, and then share a mail.
  const due = overdue.filter((place) => {
    const rule = byKey.get(place.key);
    if (!rule || !isPaced(rule)) return true;
    const isAllowed = hasRested(latches, pacingKey(place), rule.coalescenceMs, now);
    if (isAllowed) latches.set({ key: pacingKey(place), time: now, deviceId: null });
    return isAllowed;
  });
  if (due.length === 0) return false;
  const marked = await rowsOf<Told & { key: string }>(
    tx,
    `with marked as (
       update incidents set escalated_at = $3
       from json_to_recordset($2) as due (key text, zone bigint, before timestamptz)
       where ${IS_OVERDUE} and zone_id = due.zone
       returning id, key, title, text, style, place, stale, device_id as "deviceId", ${epochMs('started_at')} as time)
     select * from marked order by id`,
    [appId, JSON.stringify(due), new Date(now)],
  );
  const addressed = marked.map((told): [Told, string[]] => [
    told,
    byKey.get(told.key)?.recipients.second ?? [],
  ]);
  await enqueue(tx, appId, mailsFor(addressed, letterhead, true));
  return marked.length > 0;
}
