import copyStreams from 'pg-copy-streams';
import type { Tx } from '../../platform/db/database';
import type { Scratch } from './columns';

// Queries in PostgreSQL's binary format, which spares printing and parsing every number and byte. After the header,
// a row is its count of fields in two bytes, then each field after its length in four. A length of -1 is a null, and
// a count of -1 the end.

const HEADER_BYTES = 19;

async function* chunksOf(tx: Tx, select: string): AsyncGenerator<Buffer, void> {
  const stream = tx.$client.query(copyStreams.to(`copy (${select}) to stdout (format binary)`));
  try {
    yield* stream.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>;
  } finally {
    // The connection can do nothing else until the rest has been read.
    stream.resume();
  }
}

/** For many short rows. Field `n` lies in `bytes` from `starts[n]` to four bytes before `starts[n + 1]`. */
export async function eachShortRow(
  tx: Tx,
  select: string,
  onRow: (bytes: Buffer, starts: number[]) => void,
): Promise<void> {
  let [bytes, at]: [Buffer, number] = [Buffer.alloc(0), HEADER_BYTES];
  const starts: number[] = [];
  for await (const chunk of chunksOf(tx, select)) {
    const used = Math.min(at, bytes.length);
    [bytes, at] = [Buffer.concat([bytes.subarray(used), chunk]), at - used];
    while (at + 2 <= bytes.length) {
      const count = bytes.readInt16BE(at);
      let [field, end] = [0, at + 2];
      for (; field < count && end + 4 <= bytes.length; field++) {
        starts[field] = end + 4;
        end += 4 + Math.max(0, bytes.readInt32BE(end));
      }
      if (field !== count || end > bytes.length) break;
      starts[count] = end + 4;
      onRow(bytes, starts);
      at = end;
    }
  }
}

/**
 * For rows with long fields. Each lies at the start of memory of its own, on which any typed array can be laid. With
 * `scratch`, a row lasts only until the next is asked for.
 */
export async function* longRows(tx: Tx, select: string, scratch?: Scratch): AsyncGenerator<Buffer[]> {
  const chunks = chunksOf(tx, select);
  let [chunk, at]: [Buffer, number] = [Buffer.alloc(0), 0];
  async function take(length: number): Promise<Buffer> {
    const bytes = scratch ? Buffer.from(scratch.take(length), 0, length) : Buffer.allocUnsafeSlow(length);
    for (let filled = 0; filled < length;) {
      if (at === chunk.length) {
        const next = await chunks.next();
        if (next.done) throw new Error('Expected more of a row, but the copy had ended');
        [chunk, at] = [next.value, 0];
      }
      const copied = chunk.copy(bytes, filled, at);
      at += copied;
      filled += copied;
    }
    return bytes;
  }
  try {
    await take(HEADER_BYTES);
    for (let count; (count = (await take(2)).readInt16BE()) >= 0;) {
      const fields: Buffer[] = [];
      while (fields.length < count) fields.push(await take(Math.max(0, (await take(4)).readInt32BE())));
      yield fields;
      scratch?.reclaim();
    }
    // Reading to the very end is what reports an error that came after the last row.
    await chunks.next();
  } finally {
    await chunks.return();
  }
}
