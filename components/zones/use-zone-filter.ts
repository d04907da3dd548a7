import { parseAsJson, parseAsNativeArrayOf, parseAsString, useQueryState, useQueryStates } from 'nuqs';
import { useDeferredValue, useMemo } from 'react';
import * as z from 'zod';
import { inOrder } from '@/lib/client/zone-properties';
import { picksZone, propertyText } from '@/lib/engine/zone-choice';
import type { Zone } from '@/lib/model/zone';

const FILTER = {
  q: parseAsString.withDefault(''),
  tag: parseAsNativeArrayOf(parseAsString),
  where: parseAsJson(z.record(z.string(), z.array(z.string()))).withDefault({}),
};

type Where = Record<string, string[]>;

export interface ZoneFilter {
  q: string;
  tag: string[];
  /** For each property, the values of which a zone must have one. None chosen lets every zone through. */
  where: Where;
  set: (filter: { q?: string; tag?: string[]; where?: Where | null } | null) => void;
  /** The properties that rows show. */
  shown: string[];
  show: (names: string[]) => void;
  /** The zones with every word, tag and property, by name. */
  matches: Zone[];
  /** All that there are to filter; undefined until some have loaded. */
  zones: Zone[] | undefined;
}

function searchable(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}

const texts = new WeakMap<Zone, string>();

function textOf(zone: Zone): string {
  const text =
    texts.get(zone) ??
    searchable(
      [
        zone.name,
        zone.externalId,
        zone.areaType,
        ...zone.tags,
        ...Object.values(zone.properties).map(propertyText),
      ].join(' '),
    );
  texts.set(zone, text);
  return text;
}

export const wordsOf = (typed: string): string[] => searchable(typed).split(/\s+/);

export const hasWords = (zone: Zone, words: string[]): boolean =>
  words.every((word) => !word || textOf(zone).includes(word));

export function useZoneFilter(zones: Zone[] | undefined): ZoneFilter {
  const [{ q, tag, where }, set] = useQueryStates(FILTER);
  const [shown, show] = useQueryState('show', parseAsNativeArrayOf(parseAsString));
  const sorted = useMemo(() => (zones ?? []).toSorted((a, b) => inOrder(a.name, b.name)), [zones]);
  // Typing stays ahead of the list and the map.
  const wanted = useDeferredValue(JSON.stringify([wordsOf(q), tag, where]));
  const matches = useMemo(() => {
    const [words, tags, properties] = JSON.parse(wanted) as [string[], string[], Where];
    const zoneProperties = Object.entries(properties)
      .filter(([, values]) => values.length > 0)
      .map(([property, values]) => ({ property, operator: 'one_of' as const, values }));
    const choice = { zoneProperties };
    return sorted.filter(
      (zone) =>
        hasWords(zone, words) &&
        tags.every((one) => zone.tags.includes(one)) &&
        (zoneProperties.length === 0 || picksZone(choice, zone)),
    );
  }, [sorted, wanted]);
  return { q, tag, where, set, shown, show, matches, zones };
}
