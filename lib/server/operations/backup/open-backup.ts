import { open } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { StartupError } from '../../platform/startup-error';
import { FrameReader, type Header, MAGIC, damaged, headerSchema } from './format';

export const NEWER =
  'This backup was made by a newer release of Hereabouts; restore it with that release or a later one.';

async function readHeader(reader: FrameReader): Promise<Header> {
  const start = await reader.bytes(MAGIC.length).catch(() => null);
  if (!start?.equals(MAGIC))
    throw new StartupError('This file is not a Hereabouts backup, or its start is damaged.');
  const text = (await reader.frame()).toString();
  const json: unknown = await Promise.resolve(text)
    .then(JSON.parse)
    .catch(() => Promise.reject(damaged()));
  const header = headerSchema.safeParse(json);
  if (header.success) return header.data;
  throw header.error.issues[0]?.path[0] === 'format' ? new StartupError(NEWER) : damaged();
}

/** Lends a reader that stands at the first table. */
export async function openBackup<Result>(
  file: string,
  read: (header: Header, reader: FrameReader) => Promise<Result>,
): Promise<Result> {
  const source = (await open(file)).createReadStream();
  const unzipped = createGunzip();
  // A failure of either stream reaches the reader.
  pipeline(source, unzipped).catch(() => undefined);
  try {
    const reader = new FrameReader(unzipped[Symbol.asyncIterator]() as AsyncIterator<Buffer>);
    return await read(await readHeader(reader), reader);
  } finally {
    unzipped.destroy();
  }
}

/** Reads the file as a restore would, and throws unless every table is whole and the checksum holds. */
export function checkBackup(file: string, signal?: AbortSignal): Promise<void> {
  return openBackup(file, async ({ tables }, reader) => {
    for (let left = tables.length; left > 0; signal?.throwIfAborted())
      if ((await reader.frame()).length === 0) left--;
    await reader.end();
  });
}
