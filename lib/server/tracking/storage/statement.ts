import type { Tx } from '../../platform/db/database';
import type { LoggedCommit } from './commit-log';

/** One write, whose name stands for its text. `$1` in that is the app's id, and `$2` onwards are its own values. */
export interface Write {
  name: string;
  text: string;
  values: unknown[];
  /** For a name that has more than one text. */
  variant?: string;
  /** Of the clock's: the statement's own query, with the same parameters. */
  result?: string;
}

/** The app is not as the commit expected, because of what another server has done. Nothing was written. */
export class StaleClock extends Error {
  override name = 'StaleClock';
}

/** Every write but the clock's own takes its rows under this condition, so the statement does all of its work or none. */
export const IF_CLOCK_MOVED_ON = 'exists (select from write_clock)';

/**
 * A query that turns arrays, from `$2` on, into rows: `rowsFrom('id text', 'at timestamptz')`.
 * In the select list `unnest` streams its rows, where in FROM it would first copy them all to a store.
 */
export function rowsFrom(...columns: string[]): string {
  const unnests = columns.map((column, index) => {
    const [name, type] = column.split(' ');
    return `unnest($${index + 2}::${type}[]) as ${name}`;
  });
  return `(select ${unnests.join(', ')} where ${IF_CLOCK_MOVED_ON}) as sent`;
}

const statements = new Map<string, { name: string; text: string }>();

function combine(writes: Write[]): { name: string; text: string } {
  let taken = 0;
  const parts = writes.map(({ name, text, values }) => {
    if (name !== 'clock' && !text.includes(IF_CLOCK_MOVED_ON))
      throw new Error(`Expected "${name}" to depend on the clock`);
    const shift = taken;
    taken += values.length;
    const renumbered = text.replace(/\$(\d+)/g, (_typed, n) =>
      n === '1' ? '$1::bigint' : `$${Number(n) + shift}`,
    );
    return `write_${name} as (${renumbered})`;
  });

  const result = writes[0]?.result ?? 'select commits::float8 from write_clock';
  return { name: `ingest ${statements.size}`, text: `with ${parts.join(', ')} ${result}` };
}

/** The number that a commit got, and those of other servers that came between it and the lane's last. */
export interface Stored {
  commit: number;
  missed: LoggedCommit[];
}

/** Sends the writes as one prepared statement. The first is the clock's. */
export async function sendWrites(tx: Tx, appId: string, writes: Write[]): Promise<Stored> {
  const key = writes.map(({ name, variant }) => variant ?? name).join();
  const statement = statements.get(key) ?? combine(writes);
  statements.set(key, statement);
  const { rows } = await tx.$client.query<LoggedCommit & { commits: number }>({
    name: statement.name,
    text: statement.text,
    values: [appId, ...writes.flatMap(({ values }) => values)],
  });
  if (!rows[0]) throw new StaleClock();
  return { commit: rows[0].commits, missed: rows[0].data ? rows : [] };
}
