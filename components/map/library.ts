import { Map as GlMap, type MapOptions } from 'maplibre-gl';
import { loadCode } from '@/lib/client/connection';
import { unitSystem } from '@/lib/client/units';
import type { Session } from '@/lib/model/session';

export type { GlMap };
export type MapSettings = Session['map'];

/** The token to use mapbox-gl with, or null for MapLibre. mapbox-gl always calls home, so offline rules it out. */
export function mapboxTokenOf({ mapboxToken, styleUrl }: MapSettings): string | null {
  return styleUrl === 'offline' ? null : mapboxToken;
}

async function loadLibrary(accessToken: string | null): Promise<[typeof import('maplibre-gl'), object]> {
  // Returning here keeps both libraries out of the code that the build compiles to prerender pages.
  if (typeof window === 'undefined') return Promise.reject(new Error('Expected a browser'));
  if (accessToken) {
    const { mapboxgl } = await import('./with-mapbox');
    // Labels are drawn from a local font, so that they never wait on a glyph server.
    const options = { accessToken, projection: 'mercator', localFontFamily: '"Inter Variable", sans-serif' };
    // The two libraries share an ancestor, and the dashboard keeps to what they have in common.
    return [mapboxgl as unknown as typeof import('maplibre-gl'), options];
  }
  const { maplibregl } = await import('./with-maplibre');
  maplibregl.setWorkerUrl('/vendor/maplibre-gl-worker.js');
  return [maplibregl, { attributionControl: { compact: false } }];
}

/** Downloads the one library that the settings call for. The function it gives makes a flat, north-up map. */
export async function loadMapLibrary(settings: MapSettings): Promise<(options: MapOptions) => GlMap> {
  const [library, libraryOptions] = await loadCode(() => loadLibrary(mapboxTokenOf(settings)));
  return (options) => {
    const map = new library.Map({
      dragRotate: false,
      touchPitch: false,
      boxZoom: false,
      maxPitch: 0,
      fadeDuration: matchMedia('(prefers-reduced-motion: reduce)').matches ? 0 : 100,
      ...libraryOptions,
      ...options,
    });
    map.touchZoomRotate.disableRotation();
    map.keyboard.disableRotation();
    map.addControl(new library.ScaleControl({ unit: unitSystem() }), 'bottom-left');
    return map;
  };
}
