import type { Feature } from 'geojson';
import type { GeoJSONSource, LayerSpecification } from 'maplibre-gl';
import { useEffect, useEffectEvent, useRef } from 'react';
import type { GlMap } from './library';
import { type FeatureClick, type Slot, useMap } from './map-context';
import { unlit } from './mapbox-style';

type WithoutSource<Layer> = Layer extends { source: string } ? Omit<Layer, 'source'> : never;

/** A style layer, less its source. Labels get a font that the current style can draw. */
export type Layer = WithoutSource<LayerSpecification>;

/** By feature id. Paint reads a value with `['feature-state', name]`. */
export type FeatureStates = ReadonlyMap<string, Record<string, string | number | boolean>>;

interface Options {
  /** Each is sent again when its identity changes, so memoise it. A feature's id is its `id` property. */
  features: Feature[];
  /** May be written inline: they are compared by value. */
  layers: Layer[];
  /** By default `marks`. Text goes to `labels` instead, unless `yields`. */
  slot?: Slot;
  /** Its symbols lie under all labels, and so are the ones left out where there is no room for both. */
  yields?: boolean;
  /** Changes paint without sending the features again. */
  states?: FeatureStates;
  onClick?: FeatureClick;
}

function removeLayers(map: GlMap, layers: Layer[]): void {
  for (const { id } of layers) if (map.getLayer(id)) map.removeLayer(id);
}

/** Keeps a GeoJSON source and its layers on the map, through changes of style and theme. */
export function useGeoJson(
  source: string,
  { features, layers, slot = 'marks', yields = false, states, onClick }: Options,
): void {
  const handle = useMap();
  const { map } = handle;
  const layersJson = JSON.stringify(layers);
  const takesClicks = Boolean(onClick);
  const click = useEffectEvent<FeatureClick>((...hit) => onClick?.(...hit));
  const shown = useRef<Layer[]>([]);
  const applied = useRef(new Map<string, string>());

  useEffect(() => {
    if (!handle.live) return;
    map.addSource(source, {
      type: 'geojson',
      data: { type: 'FeatureCollection', features: [] },
      promoteId: 'id',
      maxzoom: 20,
      // The default leaves circles visibly many-sided.
      tolerance: 0.1,
    });
    applied.current.clear();
    return () => {
      if (!handle.live) return;
      removeLayers(map, shown.current);
      map.removeSource(source);
    };
  }, [handle, map, source]);

  useEffect(() => {
    if (!handle.live) return;
    const specs = JSON.parse(layersJson) as Layer[];
    shown.current = specs;
    for (const layer of specs) {
      const isLabel = layer.type === 'symbol';
      const layout = { ...(isLabel && { 'text-font': handle.font }), ...layer.layout };
      const spec = unlit(handle, { ...layer, layout, source } as LayerSpecification);
      map.addLayer(spec, `slot-${isLabel && !yields ? 'labels' : slot}`);
    }
    return () => {
      if (handle.live) removeLayers(map, specs);
    };
  }, [handle, map, source, layersJson, slot, yields]);

  useEffect(() => {
    if (!takesClicks) return;
    const ids = (JSON.parse(layersJson) as Layer[]).map(({ id }) => id);
    for (const id of ids) handle.clickable.set(id, (...hit) => click(...hit));
    return () => ids.forEach((id) => handle.clickable.delete(id));
  }, [handle, layersJson, takesClicks]);

  useEffect(() => {
    if (handle.live)
      void map.getSource<GeoJSONSource>(source)?.setData({ type: 'FeatureCollection', features });
  }, [handle, map, source, features]);

  useEffect(() => {
    if (!handle.live) return;
    for (const id of new Set([...applied.current.keys(), ...(states?.keys() ?? [])])) {
      const [before = '{}', state = {}] = [applied.current.get(id), states?.get(id)];
      const after = JSON.stringify(state);
      if (before === after) continue;
      const cleared = Object.fromEntries(Object.keys(JSON.parse(before)).map((name) => [name, null]));
      map.setFeatureState({ source, id }, { ...cleared, ...state });
      applied.current.set(id, after);
    }
  }, [handle, map, source, states]);
}
