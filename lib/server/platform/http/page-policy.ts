import { createHash } from 'node:crypto';
import type { Settings } from '../settings';

const MAPBOX = ['https://api.mapbox.com', 'https://*.tiles.mapbox.com', 'https://events.mapbox.com'];
const OPEN_FREE_MAP = 'https://tiles.openfreemap.org';

/** The public wall display holds no controls, and is meant to be shown inside other pages. */
const EMBEDDABLE = new Set(['/wall']);

function mapSources({ mapStyleUrl, mapboxToken }: Settings): string[] {
  if (mapStyleUrl === 'offline') return [];
  // A style of the admin's own names its tiles, glyphs and sprites on hosts that only it knows.
  if (mapStyleUrl?.startsWith('http'))
    return ['https:', `${new URL(mapStyleUrl).protocol}//${new URL(mapStyleUrl).hostname}:*`];
  // The dashboard turns to the map that needs no token when Mapbox refuses its own.
  return [...(mapboxToken ? MAPBOX : []), OPEN_FREE_MAP];
}

/** The export starts itself with inline scripts. Naming each by its hash lets those run, and no other. */
export function scriptHashes(html: string): string[] {
  const scripts = [...html.matchAll(/<script\b[^>]*>([^]*?)<\/script>/g)].flatMap(([, code]) => code || []);
  return [...new Set(scripts)].map(
    (code) => `'sha256-${createHash('sha256').update(code).digest('base64')}'`,
  );
}

/** The security headers of one of the dashboard's pages. */
export function pageHeaders(settings: Settings, urlPath: string, hashes: string[]): Record<string, string> {
  const usesMapbox = Boolean(settings.mapboxToken) && settings.mapStyleUrl !== 'offline';
  const maps = mapSources(settings);
  const geocoder = settings.photonUrl ? [new URL(settings.photonUrl).origin] : [];
  const policy = {
    'default-src': ["'self'"],
    'script-src': ["'self'", ...hashes, ...(usesMapbox ? ["'wasm-unsafe-eval'"] : [])],
    'worker-src': ["'self'", 'blob:'],
    // The component library and Monaco both write style elements as they run.
    'style-src': ["'self'", "'unsafe-inline'"],
    // A message's preview shows its image from wherever that is kept.
    'img-src': ["'self'", 'data:', 'blob:', 'https:', 'http:'],
    'font-src': ["'self'", 'data:'],
    'connect-src': ["'self'", 'data:', 'blob:', ...maps, ...geocoder],
    'object-src': ["'none'"],
    'base-uri': ["'none'"],
    'form-action': ["'self'"],
    'frame-ancestors': [EMBEDDABLE.has(urlPath) ? '*' : "'none'"],
  };
  return {
    'content-security-policy': Object.entries(policy)
      .map(([directive, sources]) => `${directive} ${[...new Set(sources)].join(' ')}`)
      .join('; '),
    // Links to invitations and displays hold a token, so other sites are told the origin alone.
    'referrer-policy': 'strict-origin',
    'cross-origin-opener-policy': 'same-origin',
    'permissions-policy': 'geolocation=(self), camera=(), microphone=()',
    ...(settings.publicUrl?.startsWith('https:') && { 'strict-transport-security': 'max-age=31536000' }),
  };
}
