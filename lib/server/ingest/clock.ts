import type pg from 'pg';
import { ID_PATTERN } from '../../model/common';
import type { Tx } from '../db/database';
import { notFound } from '../http/problem';
import type { Write } from './statement';

export interface Clock {
  commits: number;
  /** The lane that made the last commit. */
  writer: number;
  rulesVersion: number;
  lastEventId: number;
  lastDecisionId: number;
}

/**
 * Prepared statements keep the plans that they got while the tables were empty, so scans are ruled out. A reply promises
 * that the data is on disk, so a database that is set not to wait for that is overruled. And a server that freezes
 * while it holds an app's lock must not stop the others for good.
 */
export function ingestSettings(scope: 'session' | 'local'): string {
  return `set ${scope} enable_seqscan = off; set ${scope} jit = off; set ${scope} plan_cache_mode = force_generic_plan;
    set ${scope} idle_in_transaction_session_timeout = '30s';
    select set_config('synchronous_commit', 'on', ${scope === 'local'}) where current_setting('synchronous_commit') = 'off';`;
}

/** Takes the app's lock until the transaction ends, in one round trip with the `preamble`. */
export async function lockClock(tx: Tx, appId: string, preamble: string): Promise<Clock> {
  if (!ID_PATTERN.test(appId)) throw notFound('app');
  const results = (await tx.$client.query(`${preamble}
    select commits::float8, writer::float8, rules_version::float8 as "rulesVersion",
      last_event_id::float8 as "lastEventId", last_decision_id::float8 as "lastDecisionId"
    from app_clocks where app_id = ${appId} for update`)) as unknown as pg.QueryResult<Clock>[];
  const clock = results.at(-1)?.rows[0];
  if (!clock) throw notFound('app');
  return clock;
}

export function isSameCommit(a: Clock, b: Clock): boolean {
  return a.commits === b.commits && a.writer === b.writer;
}

/**
 * Takes the app's lock and moves its clock on. If the clock is not where the lane thought, `commits` becomes null and
 * the whole statement fails: SQL has no plainer way to raise an error. If the app is gone, the insert fails likewise.
 */
export function clockWrite(from: Clock, to: Clock): Write {
  return {
    name: 'clock',
    text: `insert into app_clocks as old (app_id) values ($1) on conflict (app_id) do update
      set commits = case when old.commits = $2 and old.writer = $3 then $4::bigint end,
        writer = $5, rules_version = $6, last_event_id = $7, last_decision_id = $8
      returning app_id`,
    values: [
      from.commits,
      from.writer,
      to.commits,
      to.writer,
      to.rulesVersion,
      to.lastEventId,
      to.lastDecisionId,
    ],
  };
}
