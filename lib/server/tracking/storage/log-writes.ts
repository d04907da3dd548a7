import type { Rules } from '../../../engine/rules';
import type { EngineEvent, Ruling, Run, Verdict } from '../../../engine/run';
import type { Deliverable } from '../../../model/action';
import { MINUTE_MS } from '../../../model/time';
import { type DeliveryRoute, OUTCOMES, ROUTES } from '../../../model/vocabulary';
import { floats, instants, integers, texts } from '../../platform/db/binary-arrays';
import type { EventFix } from '../../schema/tracking';
import { type Progress, progressJson, progressSql } from '../ledger/progress';
import { IF_CLOCK_MOVED_ON, type Write, rowsFrom } from './statement';

const QUARTER_HOUR_MS = 15 * MINUTE_MS;
const OUTCOME_CODES = new Map(OUTCOMES.map((outcome, code) => [outcome, code]));

const zoneOf = (row: { zoneId: string }): number => Number(row.zoneId);
const deviceOf = (row: { deviceId: string }): string => row.deviceId;
const timeOf = (row: { time: number }): number => row.time;

/** What the server adds to the engine's events and rulings before it stores them. */
export type LoggedEvent = EngineEvent & { fix?: EventFix };
export type LoggedRuling = Ruling & { fix?: EventFix; route?: DeliveryRoute; observation?: number };

const fixOf = ({ fix }: { fix?: EventFix }): string | undefined => fix && JSON.stringify(fix);

/** Most firings of a campaign share one list of actions. */
const contentTexts = new WeakMap<Deliverable[], string>();

function contentOf({ campaigns }: Rules, { campaignId, actions }: Verdict): string {
  if (!actions) return 'null';
  let text = contentTexts.get(actions);
  if (text) return text;
  const isShown = campaigns.get(campaignId)?.kind === 'notification' && actions.length > 0;
  contentTexts.set(actions, (text = JSON.stringify(isShown ? actions : { listening: actions })));
  return text;
}

function eventWrite(events: LoggedEvent[]): Write {
  let id = 0;
  return {
    name: 'events',
    text: `insert into events (app_id, id, zone_id, at, received_at, dwell_ms, type, reason, direction, device_id, fix)
      select $1, id + (select last_event_id from write_clock), zone_id, at, now(), dwell_ms, type::event_type, reason::event_reason, way::crossing_direction, device_id, fix::json
      from ${rowsFrom('id int8', 'zone_id int8', 'at timestamptz', 'dwell_ms float8', 'type text', 'reason text', 'way text', 'device_id text', 'fix text')}`,
    values: [
      integers(events, () => ++id),
      integers(events, zoneOf),
      instants(events, timeOf),
      floats(events, (event) => event.dwellMs),
      texts(events, (event) => event.type),
      texts(events, (event) => event.reason),
      texts(events, (event) => event.direction),
      texts(events, deviceOf),
      texts(events, fixOf),
    ],
  };
}

/** Only the last entry or exit of each device and zone matters to who is there now. */
function presenceWrites(events: EngineEvent[]): Write[] {
  const latest = new Map<string, EngineEvent>();
  for (const event of events) {
    if (event.type === 'enter' || event.type === 'exit')
      latest.set(`${event.zoneId} ${event.deviceId}`, event);
  }
  const entries = [...latest.values()].filter(({ type }) => type === 'enter');
  const exits = [...latest.values()].filter(({ type }) => type === 'exit');
  return [
    {
      name: 'entries',
      text: `insert into presence (app_id, zone_id, device_id, since)
        select $1, * from ${rowsFrom('zone_id int8', 'device_id text', 'since timestamptz')}
        on conflict (app_id, zone_id, device_id) do update set since = excluded.since`,
      values: [integers(entries, zoneOf), texts(entries, deviceOf), instants(entries, timeOf)],
    },
    {
      name: 'exits',
      // Going by row address keeps this to one index look-up for each exit, whatever the planner believes about sizes.
      text: `delete from presence where ctid = any(array(
        select (select ctid from presence where app_id = $1 and zone_id = zone and device_id = device)
        from ${rowsFrom('zone int8', 'device text')}))`,
      values: [integers(exits, zoneOf), texts(exits, deviceOf)],
    },
  ];
}

function decisionWrite(rules: Rules, rulings: LoggedRuling[]): Write {
  let id = 0;
  return {
    name: 'decisions',
    text: `insert into decisions (app_id, id, zone_id, at, received_at, trigger, device_id, campaign_ids, outcomes, details,
        contents, route, observation, fix)
      select $1, id + (select last_decision_id from write_clock), zone_id, at, now(), type::event_type, device_id,
        ids::int[], outcomes::smallint[], details::json,
        contents::json, route, observation, fix::json
      from ${rowsFrom('id int8', 'zone_id int8', 'at timestamptz', 'type text', 'device_id text', 'ids text', 'outcomes text', 'details text', 'contents text', 'route int8', 'observation float8', 'fix text')}`,
    values: [
      integers(rulings, () => ++id),
      integers(rulings, zoneOf),
      instants(rulings, timeOf),
      texts(rulings, (ruling) => ruling.trigger),
      texts(rulings, deviceOf),
      texts(rulings, ({ verdicts }) => `{${verdicts.map(({ campaignId }) => campaignId).join()}}`),
      texts(
        rulings,
        ({ verdicts }) => `{${verdicts.map(({ outcome }) => OUTCOME_CODES.get(outcome)).join()}}`,
      ),
      texts(rulings, ({ verdicts }) =>
        verdicts.some(({ detail }) => detail) ? JSON.stringify(verdicts.map(({ detail }) => detail)) : null,
      ),
      texts(rulings, ({ verdicts }) =>
        verdicts.some(({ actions }) => actions)
          ? `[${verdicts.map((verdict) => contentOf(rules, verdict)).join()}]`
          : null,
      ),
      integers(rulings, ({ route = 'waiting' }) => ROUTES.indexOf(route)),
      floats(rulings, ({ observation }) => observation),
      texts(rulings, fixOf),
    ],
  };
}

function countWrite(rulings: Ruling[]): Write {
  type Count = { campaignId: string; quarter: number; outcome: number; count: number };
  const counts: Count[] = [];
  const byQuarter = new Map<number, Map<string, Count[]>>();
  for (const { time, verdicts } of rulings) {
    const quarter = time - (time % QUARTER_HOUR_MS);
    const byCampaign = byQuarter.get(quarter) ?? new Map<string, Count[]>();
    byQuarter.set(quarter, byCampaign);
    for (const verdict of verdicts) {
      const { campaignId } = verdict;
      const outcome = OUTCOME_CODES.get(verdict.outcome) ?? 0;
      let byOutcome = byCampaign.get(campaignId);
      if (!byOutcome) byCampaign.set(campaignId, (byOutcome = []));
      const found = byOutcome[outcome];
      if (found) found.count++;
      else counts.push((byOutcome[outcome] = { campaignId, quarter, outcome, count: 1 }));
    }
  }
  return {
    name: 'counts',
    text: `insert into decision_counts as old (app_id, campaign_id, quarter, outcome, count)
      select $1, * from ${rowsFrom('campaign_id int8', 'quarter timestamptz', 'outcome int8', 'count int8')}
      on conflict (app_id, campaign_id, quarter, outcome) do update set count = old.count + excluded.count`,
    values: [
      integers(counts, ({ campaignId }) => Number(campaignId)),
      instants(counts, ({ quarter }) => quarter),
      integers(counts, ({ outcome }) => outcome),
      integers(counts, ({ count }) => count),
    ],
  };
}

function heardWrite(heard: [beaconId: string, time: number][]): Write {
  return {
    name: 'heard',
    text: `insert into beacons_heard as old (app_id, beacon_id, at)
      select $1, * from ${rowsFrom('beacon_id int8', 'at timestamptz')}
      on conflict (app_id, beacon_id) do update set at = greatest(old.at, excluded.at)`,
    values: [integers(heard, ([id]) => Number(id)), instants(heard, ([, time]) => time)],
  };
}

/** The writes that store what the engine produced. */
export function logWrites({ rules, events, rulings, heard }: Run, progress: Progress[]): Write[] {
  const writes: Write[] = [];
  if (events.length > 0) writes.push(eventWrite(events), ...presenceWrites(events));
  if (rulings.length > 0) writes.push(decisionWrite(rules, rulings), countWrite(rulings));
  if (heard.size > 0) writes.push(heardWrite([...heard]));
  if (progress.length > 0)
    writes.push({ name: 'messages', text: progressSql(IF_CLOCK_MOVED_ON), values: [progressJson(progress)] });
  return writes;
}
