import { readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { getMimeType } from 'hono/utils/mime';
import { packageRoot } from '../package-root';
import type { Settings } from '../settings';
import { pageHeaders, scriptHashes } from './page-policy';
import type { HttpContext } from './route';

const ROOT = path.join(packageRoot, 'out');
const COMPRESSIBLE = /^text\/|javascript|json|svg/;

/** A change to one of the files as it is served. The same `version` always makes the same change. */
export interface Rewrite {
  version: string;
  apply(bytes: Buffer): Buffer | string;
}

/** Given a file's path within the export. */
export type RewriteOf = (file: string) => Rewrite | null;

interface Asset {
  file: string;
  etag: string;
  read(): Promise<Buffer | string>;
}

/** Only the compressed form is kept, since every browser asks for that. */
const compressed = new Map<string, { etag: string; bytes: Promise<Buffer> }>();

async function findAsset(urlPath: string, rewriteOf: RewriteOf): Promise<Asset | null> {
  // Joining to "/" first resolves every ".." before the path meets the folder.
  const base = path.join(ROOT, path.join('/', urlPath)).replace(/[\\/]$/, '');
  for (const file of base === ROOT ? [path.join(ROOT, 'index.html')] : [base, `${base}.html`]) {
    const stats = await stat(file).catch(() => null);
    if (!stats?.isFile()) continue;
    const rewrite = rewriteOf(path.relative(ROOT, file).replaceAll(path.sep, '/'));
    const etag = `W/"${stats.size}-${stats.mtimeMs}${rewrite ? `-${rewrite.version}` : ''}"`;
    return { file, etag, read: () => readFile(file).then((bytes) => rewrite?.apply(bytes) ?? bytes) };
  }
  return null;
}

function gzipped({ file, etag, read }: Asset): Promise<Buffer> {
  const cached = compressed.get(file);
  if (cached?.etag === etag) return cached.bytes;
  const bytes = read().then(promisify(gzip));
  compressed.set(file, { etag, bytes });
  bytes.catch(() => compressed.delete(file));
  return bytes;
}

/** Serves the static export. */
export async function serveDashboard(
  { req }: HttpContext,
  settings: Settings,
  rewriteOf: RewriteOf,
): Promise<Response> {
  const found = await findAsset(req.path, rewriteOf);
  const asset = found ?? (await findAsset('/404', rewriteOf));
  if (!asset) return new Response('The dashboard has not been built. Run "npm run build".', { status: 404 });
  const type = getMimeType(asset.file) ?? 'application/octet-stream';
  const isHashed = found && req.path.startsWith('/_next/static/');
  const headers: Record<string, string> = {
    'content-type': type,
    'cache-control': isHashed ? 'public, max-age=31536000, immutable' : 'no-cache',
    'x-content-type-options': 'nosniff',
    etag: asset.etag,
    vary: 'accept-encoding',
  };
  if (type.startsWith('text/html'))
    Object.assign(headers, pageHeaders(settings, req.path, scriptHashes(await readFile(asset.file, 'utf8'))));
  if (found && req.header('if-none-match') === asset.etag)
    return new Response(null, { status: 304, headers });
  const useGzip = COMPRESSIBLE.test(type) && req.header('accept-encoding')?.includes('gzip');
  if (useGzip) headers['content-encoding'] = 'gzip';
  const bytes = await (useGzip ? gzipped(asset) : asset.read());
  const body = typeof bytes === 'string' ? bytes : new Uint8Array(bytes);
  return new Response(body, { status: found ? 200 : 404, headers });
}
