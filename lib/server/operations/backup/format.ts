import * as z from 'zod';
import { StartupError } from '../../platform/startup-error';

// A backup is one gzip stream: MAGIC, a frame that holds the header as JSON, then each of the header's tables as
// frames of COPY text ended by an empty frame. A frame is its length in four bytes, big-endian, and then its bytes.

export const MAGIC = Buffer.from('Hereabouts backup\n');
export const FORMAT_VERSION = 1;

export const headerSchema = z.object({
  format: z.literal(FORMAT_VERSION),
  createdAt: z.string(),
  /** The hashes of those that had been applied, in order. */
  migrations: z.array(z.string()).min(1),
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()) })),
  sequences: z.array(z.object({ table: z.string(), column: z.string(), value: z.string() })),
});
export type Header = z.infer<typeof headerSchema>;

export function frame(bytes: Buffer): Buffer {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(bytes.length);
  return Buffer.concat([length, bytes]);
}

export const END_OF_TABLE = frame(Buffer.alloc(0));

export const damaged = (): StartupError =>
  new StartupError('This backup is cut short or damaged, so nothing was restored.');

export class FrameReader {
  private held: Buffer = Buffer.alloc(0);

  constructor(private readonly chunks: AsyncIterator<Buffer>) {}

  /** Fewer than `count` only at the end. */
  async bytes(count: number): Promise<Buffer> {
    const parts = [this.held];
    for (let size = this.held.length; size < count;) {
      const next = await this.chunks.next().catch(() => Promise.reject(damaged()));
      if (next.done) break;
      parts.push(next.value);
      size += next.value.length;
    }
    const all = parts.length > 1 ? Buffer.concat(parts) : this.held;
    this.held = all.subarray(count);
    return all.subarray(0, count);
  }

  async frame(): Promise<Buffer> {
    const prefix = await this.bytes(4);
    const bytes = prefix.length === 4 && (await this.bytes(prefix.readUInt32BE()));
    if (!bytes || bytes.length < prefix.readUInt32BE()) throw damaged();
    return bytes;
  }

  async *table(): AsyncIterable<Buffer> {
    for (let bytes = await this.frame(); bytes.length > 0; bytes = await this.frame()) yield bytes;
  }

  /** Reading to the end is what checks gzip's checksum. */
  async end(): Promise<void> {
    if ((await this.bytes(1)).length > 0) throw damaged();
  }
}
