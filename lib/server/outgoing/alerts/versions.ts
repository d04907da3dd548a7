import { isDeepStrictEqual } from 'node:util';
import { and, desc, eq, isNull, lt } from 'drizzle-orm';
import type { AlertRule, AlertRulesVersion } from '../../../model/alert-rules';
import { originOnly } from '../../../model/hide-addresses';
import { hideRecipients, noticeProblems } from '../../../model/staff-notices';
import { type Edit, refuseStale } from '../../access/editor';
import type { Caller } from '../../platform/caller';
import type { Db } from '../../platform/db/database';
import type { Outbound } from '../../platform/outbound';
import { invalid } from '../../platform/problem';
import { alertLatches, alertRuleVersions as versions, alertWatches, incidents } from '../../schema/alerts';

const UNSAVED: AlertRulesVersion = { version: 0, savedAt: null, savedBy: null, rules: [] };

export function nameOf(caller: Caller): string | null {
  return 'name' in caller ? caller.name : null;
}

/** Newest first. */
export function findVersions(
  db: Db,
  appId: string,
  limit: number,
  before?: number,
): Promise<AlertRulesVersion[]> {
  const { version, savedAt, savedBy, rules } = versions;
  return db
    .select({ version, savedAt, savedBy, rules })
    .from(versions)
    .where(and(eq(versions.appId, appId), before ? lt(version, before) : undefined))
    .orderBy(desc(version))
    .limit(limit);
}

export async function currentRules(db: Db, appId: string): Promise<AlertRulesVersion> {
  return (await findVersions(db, appId, 1))[0] ?? UNSAVED;
}

export function refuseUncallableRules(outbound: Outbound, rules: AlertRule[]): void {
  for (const [index, { event }] of rules.entries()) {
    const url = event?.type === 'post_to_callback_url' && event.params?.callback_url;
    const refusal = url && outbound.refusalOf(url);
    if (refusal) throw invalid(`rules.${index}.event.params.callback_url`, refusal);
  }
}

/** What some version of the app's rules holds already is let through, so that those can be edited and restored. */
export async function refuseBadRecipients(db: Db, appId: string, rules: AlertRule[]): Promise<void> {
  const found = rules.flatMap((rule, index) =>
    noticeProblems(rule).map(([path, message]) => ({ rule, index, path, message })),
  );
  if (found.length === 0) return;
  const stored = await db.select({ rules: versions.rules }).from(versions).where(eq(versions.appId, appId));
  const earlier = stored.flatMap((version) => version.rules);
  for (const { rule, index, path, message } of found) {
    const valueIn = ({ event }: AlertRule): unknown => event?.params?.[String(path[0])];
    if (!earlier.some((other) => isDeepStrictEqual(valueIn(other), valueIn(rule))))
      throw invalid(`rules.${index}.event.params.${path.join('.')}`, message);
  }
}

/** Hides whom rules e-mail. A callback's address, and the parameters meant for it, often hold a credential. */
export function withoutAddresses(saved: AlertRulesVersion): AlertRulesVersion {
  const rules = saved.rules.map((rule) => {
    if (!rule.event?.params) return rule;
    if (!rule.event.params.callback_url)
      return { ...rule, event: { ...rule.event, params: hideRecipients(rule.event.params) } };
    const { title, text, style, coalescence, coalescence_group, callback_url: url } = rule.event.params;
    const params = {
      title,
      text,
      style,
      coalescence,
      coalescence_group,
      callback_url: originOnly(url),
    };
    return { ...rule, event: { type: rule.event.type, params } };
  });
  return { ...saved, rules };
}

/** `basedOn` is the version that the editor started from. Saving the same rules again makes no new version. */
export async function saveRules(
  edit: Edit,
  rules: AlertRule[],
  basedOn?: number,
): Promise<AlertRulesVersion> {
  const { tx, appId, caller } = edit;
  const before = await currentRules(tx, appId);
  refuseStale('set of alert rules', before, basedOn);
  if (JSON.stringify(before.rules) === JSON.stringify(rules)) return before;
  const after = {
    version: before.version + 1,
    savedAt: new Date().toISOString(),
    savedBy: nameOf(caller),
    rules,
  };
  await tx.insert(versions).values({ ...after, appId });
  if (rules.some(({ disabled }) => !disabled)) {
    await tx.$client.query(
      `insert into alert_watches (app_id, rules_version, last_event_id)
       select app_id, $2, last_event_id from app_clocks where app_id = $1
       on conflict (app_id) do update set rules_version = $2`,
      [appId, after.version],
    );
  } else {
    await tx.delete(alertWatches).where(eq(alertWatches.appId, appId));
    await tx.delete(alertLatches).where(eq(alertLatches.appId, appId));
    await tx
      .update(incidents)
      .set({ endedAt: after.savedAt, endReason: 'edited' })
      .where(and(eq(incidents.appId, appId), isNull(incidents.endedAt)));
  }
  edit.changes.push({
    kind: 'alert_rules',
    id: appId,
    before: withoutAddresses(before),
    after: withoutAddresses(after),
  });
  return after;
}
