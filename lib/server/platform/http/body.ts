import type { IncomingMessage } from 'node:http';
import { LIMITS } from '../../../model/limits';
import { Problem } from '../problem';

/** Room for the deepest rule that the limits allow, at two JSON levels for each of its own, inside an export. */
const DEEPEST_JSON = 3 * LIMITS.nestingDepth;

/** Reads the request, and stops keeping it as soon as it passes the limit. */
export function readBytes(incoming: IncomingMessage, mostBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const refuse = (): void => {
      const what = mostBytes === LIMITS.fileBytes ? 'A file' : 'A request body';
      reject(
        new Problem(413, `${what} can be at most ${mostBytes / 2 ** 20} MB. Split it into smaller ones.`),
      );
    };
    if (Number(incoming.headers['content-length']) > mostBytes) return refuse();
    const chunks: Buffer[] = [];
    let size = 0;
    incoming.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= mostBytes) chunks.push(chunk);
      else if (chunks.splice(0).length > 0) refuse();
    });
    incoming.on('end', () => resolve(chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks)));
    incoming.on('error', () => reject(new Problem(400, 'The request ended before its body did.')));
  });
}

export function parseJson(bytes: Buffer): unknown {
  if (bytes.length === 0) return {};
  try {
    return JSON.parse(bytes.toString('utf8', bytes[0] === 0xef ? 3 : 0));
  } catch (error) {
    throw new Problem(400, `The body is not valid JSON: ${error instanceof Error ? error.message : ''}`);
  }
}

/** Refuses what is valid JSON but cannot be stored: bottomless nesting, and text that PostgreSQL has no form for. */
export function checkStorable(value: unknown, depth = 0): void {
  if (typeof value === 'string' && /[\0\p{Cs}]/u.test(value)) {
    throw new Problem(400, 'Text cannot hold a NUL character or half of a surrogate pair.');
  }
  if (typeof value !== 'object' || value === null) return;
  if (depth > DEEPEST_JSON)
    throw new Problem(400, `Nesting can go at most ${LIMITS.nestingDepth} levels deep.`);
  if (!Array.isArray(value)) for (const name of Object.keys(value)) checkStorable(name);
  for (const item of Array.isArray(value) ? value : Object.values(value)) checkStorable(item, depth + 1);
}
