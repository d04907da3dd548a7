import type { Tx } from '../db/database';

/** One write. `$1` in its text is the app's id, and `$2` onwards are its own values. */
export interface Write {
  name: string;
  text: string;
  values: unknown[];
}

const texts = new Map<string, { name: string; text: string }>();

function combine(writes: Write[]): { name: string; text: string } {
  let taken = 0;
  const parts = writes.map(({ name, text, values }) => {
    const shift = taken;
    taken += values.length;
    return `write_${name} as (${text.replace(/\$(\d+)/g, (_typed, n) => (n === '1' ? '$1::bigint' : `$${Number(n) + shift}`))})`;
  });
  return { name: `ingest ${texts.size}`, text: `with ${parts.join(', ')} select` };
}

/** Sends the writes as one prepared statement: one round trip, and no planning after the first few. */
export async function sendWrites(tx: Tx, appId: string, writes: Write[]): Promise<void> {
  const key = writes.map(({ name }) => name).join();
  const statement = texts.get(key) ?? combine(writes);
  texts.set(key, statement);
  await tx.$client.query({ ...statement, values: [appId, ...writes.flatMap(({ values }) => values)] });
}
