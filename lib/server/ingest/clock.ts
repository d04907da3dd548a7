import type pg from 'pg';
import { ID_PATTERN } from '../../model/common';
import type { Tx } from '../db/database';
import { notFound } from '../http/problem';
import type { Write } from './statement';

export interface Clock {
  commits: number;
  rulesVersion: number;
  lastEventId: number;
  lastDecisionId: number;
}

/**
 * Takes the app's lock until the transaction ends, beginning one first if asked, all in one round trip.
 * Prepared statements keep the plans they got while the tables were empty, so scans are ruled out. A reply promises
 * that the data is on disk, so a database that is set not to wait for that is overruled.
 */
export async function lockClock(tx: Tx, appId: string, { begin }: { begin: boolean }): Promise<Clock> {
  if (!ID_PATTERN.test(appId)) throw notFound('app');
  const results = (await tx.$client.query(`${begin ? 'begin;' : ''}
    set local enable_seqscan = off; set local jit = off; set local idle_in_transaction_session_timeout = '30s';
    select commits::float8, rules_version::float8 as "rulesVersion", last_event_id::float8 as "lastEventId",
      last_decision_id::float8 as "lastDecisionId",
      case current_setting('synchronous_commit') when 'off' then set_config('synchronous_commit', 'on', true) end
    from app_clocks where app_id = ${appId} for update`)) as unknown as pg.QueryResult<Clock>[];
  const clock = results.at(-1)?.rows[0];
  if (!clock) throw notFound('app');
  return clock;
}

export function clockWrite({ commits, rulesVersion, lastEventId, lastDecisionId }: Clock): Write {
  return {
    name: 'clock',
    text: `update app_clocks set commits = $2, rules_version = $3, last_event_id = $4, last_decision_id = $5
      where app_id = $1`,
    values: [commits, rulesVersion, lastEventId, lastDecisionId],
  };
}
