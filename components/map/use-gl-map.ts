import type { GeoJSONSource, StyleSpecification } from 'maplibre-gl';
import { type RefObject, useEffect, useState } from 'react';
import { CANVAS_COLORS } from '../theme';
import {
  OUTLINE_SOURCE,
  type Scheme,
  fetchCountries,
  fetchStreetStyle,
  labelFont,
  outlineStyle,
} from './basemap';
import { startingView } from './camera';
import { type GlMap, type MapSettings, loadMapLibrary } from './library';
import { type MapHandle, SLOTS } from './map-context';

export function useGlMap(
  container: RefObject<HTMLDivElement | null>,
  settings: MapSettings,
  { viewInUrl, waits }: { viewInUrl: boolean; waits: boolean },
): { map: GlMap | null; failed: boolean } {
  const [state, setState] = useState({ map: null as GlMap | null, failed: false });
  useEffect(() => {
    if (waits) return;
    let map: GlMap | undefined;
    let wanted = true;
    loadMapLibrary(settings)
      .then((createMap) => {
        if (!wanted || !container.current) return;
        map = createMap({
          container: container.current,
          style: { version: 8, sources: {}, layers: [] },
          ...startingView(viewInUrl),
        });
        // Lets a browser test, or a person at the console, turn a place into pixels.
        Object.assign(container.current, { map });
        setState({ map, failed: false });
      })
      .catch(() => setState({ map: null, failed: true }));
    return () => {
      wanted = false;
      // Layers clean up after their parent does, and need the map until then.
      setTimeout(() => map?.remove());
    };
  }, [container, settings, viewInUrl, waits]);
  return state;
}

/** Shows the bundled outline at once, then streets if they can be had, and the outline again if their tiles fail. */
export function useBasemap(
  map: GlMap | null,
  settings: MapSettings,
  scheme: Scheme,
): { handle: MapHandle | null; withoutStreets: boolean } {
  const [handle, setHandle] = useState<MapHandle | null>(null);
  const [withoutStreets, setWithoutStreets] = useState(false);

  useEffect(() => {
    if (!map) return;
    let wanted = true;
    let shown: MapHandle | undefined;
    /** The street style's sources, until one of them gives a tile. */
    let unproven: string[] = [];

    const show = (style: StyleSpecification): void => {
      if (shown) shown.live = false;
      shown = {
        map,
        colors: CANVAS_COLORS[scheme],
        font: labelFont(style),
        live: false,
        clickable: new Map(),
      };
      const slots = SLOTS.map(
        (id) => ({ id: `slot-${id}`, type: 'background', layout: { visibility: 'none' } }) as const,
      );
      map.setStyle({ ...style, layers: [...style.layers, ...slots] }, { diff: false });
    };
    const fallBack = (): void => {
      unproven = [];
      setWithoutStreets(true);
      fetchCountries().then(
        (countries) =>
          wanted && shown?.live
            ? map.getSource<GeoJSONSource>(OUTLINE_SOURCE)?.setData(countries)
            : undefined,
        () => {},
      );
    };
    const onStyle = (): void => {
      if (!shown || !map.getLayer('slot-plans')) return;
      shown.live = true;
      setHandle(shown);
      if (!map.getSource(OUTLINE_SOURCE)) setWithoutStreets(false);
      else if (streets === 'failed') fallBack();
    };
    const onData = (event: { sourceId?: string; tile?: unknown }): void => {
      if (event.tile && unproven.includes(event.sourceId ?? '')) unproven = [];
    };
    const onError = (event: { error: { message: string }; sourceId?: string }): void => {
      if (unproven.includes(event.sourceId ?? '')) {
        streets = 'failed';
        unproven = [];
        show(outlineStyle(settings, scheme));
      } else if (/^(layers|sources)[.[]/.test(event.error.message)) console.error(event.error);
    };

    let streets: 'loading' | 'failed' = settings.styleUrl === 'offline' ? 'failed' : 'loading';
    map.on('style.load', onStyle);
    map.on('sourcedata', onData);
    map.on('error', onError);
    show(outlineStyle(settings, scheme));
    if (streets === 'loading') {
      fetchStreetStyle(settings, scheme).then(
        (style) => {
          if (!wanted) return;
          unproven = Object.keys(style.sources);
          show(style);
        },
        () => {
          streets = 'failed';
          if (wanted && shown?.live) fallBack();
        },
      );
    }
    return () => {
      wanted = false;
      if (shown) shown.live = false;
      map.off('style.load', onStyle);
      map.off('sourcedata', onData);
      map.off('error', onError);
    };
  }, [map, settings, scheme]);

  return { handle, withoutStreets };
}
