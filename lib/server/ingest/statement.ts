import type { Tx } from '../db/database';

/** One write, whose name stands for its text. `$1` in that is the app's id, and `$2` onwards are its own values. */
export interface Write {
  name: string;
  text: string;
  values: unknown[];
}

/**
 * A query that turns arrays, from `$2` on, into rows: `rowsFrom('id text', 'at timestamptz')`.
 * In the select list `unnest` streams its rows, where in FROM it would first copy them all to a store.
 */
export function rowsFrom(...columns: string[]): string {
  const unnests = columns.map((column, index) => {
    const [name, type] = column.split(' ');
    return `unnest($${index + 2}::${type}[]) as ${name}`;
  });
  return `(select ${unnests.join(', ')}) as sent`;
}

const statements = new Map<string, { name: string; text: string }>();

function combine(writes: Write[]): { name: string; text: string } {
  let taken = 0;
  const parts = writes.map(({ name, text, values }) => {
    const shift = taken;
    taken += values.length;
    const renumbered = text.replace(/\$(\d+)/g, (_typed, n) =>
      n === '1' ? '$1::bigint' : `$${Number(n) + shift}`,
    );
    return `write_${name} as (${renumbered})`;
  });
  // The main query runs before any part that it does not read, so the first write is done first.
  return {
    name: `ingest ${statements.size}`,
    text: `with ${parts.join(', ')} select from write_${writes[0]?.name}`,
  };
}

/** Sends the writes as one prepared statement. The first must have a RETURNING clause. */
export async function sendWrites(tx: Tx, appId: string, writes: Write[]): Promise<void> {
  const key = writes.map(({ name }) => name).join();
  const statement = statements.get(key) ?? combine(writes);
  statements.set(key, statement);
  await tx.$client.query({ ...statement, values: [appId, ...writes.flatMap(({ values }) => values)] });
}
