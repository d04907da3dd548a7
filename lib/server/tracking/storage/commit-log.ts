import { type Db, rowsOf } from '../../platform/db/database';
import { epochMs } from '../../schema/fragments';
import { recentCommits } from './recent-commits';

/** Names one commit of an app. No two commits have the same `writer`, even across a restore. */
export interface Mark {
  commit: number;
  writer: number;
}

export interface LoggedCommit extends Mark {
  data: Buffer;
}

/** About 50 ms of work to read. A page holds at least one commit, however large. */
const PAGE_BYTES = 2_000_000;
const PAGE_COMMITS = 2_000;

/** Of commits that are in memory, as much work again. */
const RECENT_COMMITS = 250;

type ReceivedCommit = LoggedCommit & { receivedAt: number };

const HEAD = `commit::float8, writer::float8, ${epochMs('received_at')} as "receivedAt"`;

/** The commits after one, in order. `hasMore` when the page was full. */
export async function readLog(
  db: Db,
  appId: string,
  after: number,
): Promise<{ commits: ReceivedCommit[]; hasMore: boolean }> {
  const commits = await rowsOf<ReceivedCommit & { bytes: number }>(
    db,
    `select ${HEAD}, data, bytes::float8 from (
       select *, sum(octet_length(data)) over (order by commit) as bytes
       from (select * from commit_log where app_id = $1 and commit > $2 order by commit limit ${PAGE_COMMITS}) next) page
     where bytes - octet_length(data) < ${PAGE_BYTES} order by page.commit`,
    [appId, after],
  );
  return { commits, hasMore: commits.length === PAGE_COMMITS || (commits.at(-1)?.bytes ?? 0) >= PAGE_BYTES };
}

/** Some of the commits after one, in order, and from memory where they are there. None at the end of the log. */
export async function takeCommits(db: Db, appId: string, after: number): Promise<ReceivedCommit[]> {
  const heads = await rowsOf<Omit<ReceivedCommit, 'data'>>(
    db,
    `select ${HEAD} from commit_log log where app_id = $1 and commit > $2 order by log.commit limit ${RECENT_COMMITS}`,
    [appId, after],
  );
  const held: ReceivedCommit[] = [];
  for (const { commit, writer, receivedAt } of heads) {
    const data = recentCommits.take(writer);
    if (!data) break;
    held.push({ commit, writer, receivedAt, data });
  }
  return held.length > 0 ? held : (await readLog(db, appId, after)).commits;
}
