import type pg from 'pg';
import { ID_PATTERN } from '../../../model/common';
import { int32s } from '../../platform/db/binary-arrays';
import type { Tx } from '../../platform/db/database';
import { notFound } from '../../platform/problem';
import type { Mark } from './commit-log';
import { recentCommits } from './recent-commits';
import { IF_CLOCK_MOVED_ON, type Write } from './statement';

export interface AppClock extends Mark {
  rulesVersion: number;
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
export async function lockClock(tx: Tx, appId: string, preamble: string): Promise<AppClock> {
  if (!ID_PATTERN.test(appId)) throw notFound('app');
  const results = (await tx.$client.query(`${preamble}
    select commits::float8 as commit, writer::float8, rules_version::float8 as "rulesVersion"
    from app_clocks where app_id = ${appId} for update`)) as unknown as pg.QueryResult<AppClock>[];
  const clock = results.at(-1)?.rows[0];
  if (!clock) throw notFound('app');
  return clock;
}

export interface Commit {
  writer: number;
  /** The version of the rules that it expects to find, and the one that it leaves. */
  rulesVersions: [before: number, after: number];
  events: number;
  decisions: number;
  /** Of the devices that it used. Null stands for all. */
  keys: number[] | null;
  data: Buffer;
}

/** What a commit requires to have happened since its lane last looked. */
export type Expectation =
  /** Nothing: this is the last commit. */
  | { last: Mark }
  /** Nothing to its devices after the commit `seen`, but for the lane's own commit `previous`, which must be there. */
  | { seen: number; previous: number | null };

const MOVE_ON = `update app_clocks set commits = commits + 1, writer = $2, rules_version = $4,
    last_event_id = last_event_id + $5, last_decision_id = last_decision_id + $6
  where app_id = $1 and rules_version = $3`;

const MOVED =
  'returning commits, last_event_id - $5 as last_event_id, last_decision_id - $6 as last_decision_id';

const SINCE = 'from commit_log where app_id = $1 and commit > $7';

/** The lock must be taken first, or this may not see the commit that it waited for, and would then refuse. */
const UNTOUCHED = `commits - $7 = (select count(*) ${SINCE})
  and ($8::bigint is null or exists (select ${SINCE} and writer = $8))
  and not exists (select ${SINCE} and writer is distinct from $8 and keys is null)
  and not exists (select unnest($9::int[]) intersect select unnest(keys) ${SINCE} and writer is distinct from $8)`;

/** The two writes that lead every commit: one takes the app's lock and moves its clock on, and one logs the commit. */
export function commitWrites(commit: Commit, expected: Expectation): Write[] {
  const { writer, rulesVersions, events, decisions, data } = commit;
  recentCommits.keep(writer, data);
  const keys = commit.keys && int32s(commit.keys, (key) => key);
  const values = [writer, ...rulesVersions, events, decisions];
  const clock: Write =
    'last' in expected
      ? {
          name: 'clock',
          text: `${MOVE_ON} and commits = $7 and writer = $8 ${MOVED}`,
          values: [...values, expected.last.commit, expected.last.writer],
        }
      : {
          name: 'clock',
          variant: 'shared',
          text: `${MOVE_ON} and ${UNTOUCHED} ${MOVED}`,
          values: [...values, expected.seen, expected.previous, keys],
          result: `select commits::float8, missed.commit::float8, missed.writer::float8, missed.data from write_clock
            left join lateral (select * ${SINCE} and commit > coalesce((select commit ${SINCE} and writer = $8), 0)) missed
            on true order by missed.commit`,
        };
  const text = `insert into commit_log (app_id, commit, writer, received_at, keys, data)
    select $1, commits, $2::bigint, now(), $3::int[], $4::bytea from write_clock where ${IF_CLOCK_MOVED_ON}`;
  return [clock, { name: 'log', text, values: [writer, keys, data] }];
}
