import type { Feature, FeatureCollection, Point } from 'geojson';
import type { Bounds } from '@/lib/geo/path';
import type { LonLat } from '@/lib/model/fence';
import { type MapSettings, mapboxTokenOf } from './library';

export interface Place {
  name: string;
  detail: string;
  at: LonLat;
  bounds?: Bounds;
}

function fromMapbox({ geometry, properties }: Feature<Point>): Place {
  const { name, place_formatted: detail = '', bbox: bounds } = properties ?? {};
  return { name, detail, at: geometry.coordinates as LonLat, bounds };
}

function fromPhoton({ geometry, properties }: Feature<Point>): Place {
  const { name, housenumber, street, city, state, country, extent } = properties ?? {};
  const address = [housenumber, street].filter(Boolean).join(' ');
  const [title = 'Unnamed place', ...rest] = new Set<string>(
    [name, address, city, state, country].filter(Boolean),
  );
  return {
    name: title,
    detail: rest.join(', '),
    at: geometry.coordinates as LonLat,
    // Photon gives west, north, east, south.
    bounds: extent && [extent[0], extent[3], extent[2], extent[1]],
  };
}

export function canSearchPlaces(settings: MapSettings): boolean {
  return Boolean(mapboxTokenOf(settings) ?? settings.photonUrl);
}

export async function searchPlaces(
  settings: MapSettings,
  words: string,
  signal: AbortSignal,
): Promise<Place[]> {
  const token = mapboxTokenOf(settings);
  const query = new URLSearchParams({ q: words, limit: '6', ...(token && { access_token: token }) });
  const service = token ? 'https://api.mapbox.com/search/geocode/v6/forward' : `${settings.photonUrl}/api`;
  const response = await fetch(`${service}?${query}`, { signal });
  if (!response.ok) throw new Error(`Place search answered ${response.status}`);
  const { features } = (await response.json()) as FeatureCollection<Point>;
  return features.map(token ? fromMapbox : fromPhoton);
}
