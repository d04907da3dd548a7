import { type Db, rowsOf } from '../../platform/db/database';
import { epochMs } from '../../schema/fragments';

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

/** The commits after one, in order. `hasMore` when the page was full. */
export async function readLog(
  db: Db,
  appId: string,
  after: number,
): Promise<{ commits: (LoggedCommit & { receivedAt: number })[]; hasMore: boolean }> {
  const commits = await rowsOf<LoggedCommit & { receivedAt: number; bytes: number }>(
    db,
    `select commit::float8, writer::float8, ${epochMs('received_at')} as "receivedAt", data, bytes::float8 from (
       select *, sum(octet_length(data)) over (order by commit) as bytes
       from (select * from commit_log where app_id = $1 and commit > $2 order by commit limit ${PAGE_COMMITS}) next) page
     where bytes - octet_length(data) < ${PAGE_BYTES} order by page.commit`,
    [appId, after],
  );
  return { commits, hasMore: commits.length === PAGE_COMMITS || (commits.at(-1)?.bytes ?? 0) >= PAGE_BYTES };
}
