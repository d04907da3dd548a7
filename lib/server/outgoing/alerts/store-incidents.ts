import { INCIDENT_GRACE_SECONDS } from '../../../model/incident';
import { SECOND_MS } from '../../../model/time';
import { type Db, type Tx, rowsOf } from '../../platform/db/database';
import { epochMs } from '../../schema/fragments';
import type { Scene } from './core/scene';
import { type RaisedAlert, type Spell, Spells } from './core/spells';
import { wordAlert } from './core/wording';

/** Those that are open, or ended so lately that they could go on. */
export async function loadSpells(db: Db, appId: string): Promise<Spells> {
  const rows = await rowsOf<Spell>(
    db,
    `select id, rule_key as "ruleKey", zone_id as "zoneId", device_id as "deviceId", ${epochMs('ended_at')} as "endedAt",
       end_reason as "endReason", peak_count as "peakCount", peak_people as "peakPeople", ${epochMs('peak_at')} as "peakAt"
     from incidents where app_id = $1 and (ended_at is null or ended_at >= $2) order by id`,
    [appId, new Date(Date.now() - INCIDENT_GRACE_SECONDS * SECOND_MS)],
  );
  return new Spells(rows);
}

const FIGURES =
  '"endedAt" timestamptz, "endReason" text, "peakCount" int, "peakPeople" int, "peakAt" timestamptz';

const dated = (spell: Spell): object => ({
  ...spell,
  endedAt: spell.endedAt && new Date(spell.endedAt),
  peakAt: new Date(spell.peakAt),
});

/** Gives each its id. `stale` has the silence of those that began from a stale count. */
export async function beginIncidents(
  tx: Tx,
  appId: string,
  scene: Scene,
  begun: RaisedAlert[],
  stale: Map<RaisedAlert, number>,
): Promise<void> {
  const rows = begun.map((start) => ({
    ...dated(start.spell),
    ...wordAlert(start, stale.get(start)),
    about: start.rule.about,
    place: scene.nameOf(start.spell.zoneId, start.rule.about),
    startedAt: new Date(start.time),
    stale: stale.has(start),
  }));
  const ids = await rowsOf<{ id: string }>(
    tx,
    `insert into incidents (app_id, rule_key, zone_id, device_id, type, style, title, text, rule_name, about, place,
       started_at, stale, ended_at, end_reason, peak_count, peak_people, peak_at)
     select $1, * from json_to_recordset($2) as incident ("ruleKey" text, "zoneId" bigint, "deviceId" text, type text,
       style text, title text, text text, "ruleName" text, about text, place text, "startedAt" timestamptz, stale boolean,
       ${FIGURES})
     returning id`,
    [appId, JSON.stringify(rows)],
  );
  for (const [index, { spell }] of begun.entries()) spell.id = ids[index]?.id ?? null;
}

export async function updateIncidents(tx: Tx, appId: string, changed: Spell[]): Promise<void> {
  await tx.$client.query(
    `update incidents set (ended_at, end_reason, peak_count, peak_people, peak_at)
       = ("endedAt", "endReason", "peakCount", "peakPeople", "peakAt")
     from json_to_recordset($2) as spell (id bigint, ${FIGURES}) where app_id = $1 and incidents.id = spell.id`,
    [appId, JSON.stringify(changed.map(dated))],
  );
}
