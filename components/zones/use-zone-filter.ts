import { parseAsNativeArrayOf, parseAsString, useQueryStates } from 'nuqs';
import { useDeferredValue, useMemo } from 'react';
import type { Zone } from '@/lib/model/zone';

const FILTER = { q: parseAsString.withDefault(''), tag: parseAsNativeArrayOf(parseAsString) };

const byName = new Intl.Collator('en', { numeric: true });

export interface ZoneFilter {
  q: string;
  tag: string[];
  set: (filter: { q?: string; tag?: string[] } | null) => void;
  /** The zones with every word and every tag, by name. */
  matches: Zone[];
}

function searchable(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}

export function useZoneFilter(zones: Zone[] | undefined): ZoneFilter {
  const [{ q, tag }, set] = useQueryStates(FILTER);
  const entries = useMemo(
    () =>
      (zones ?? [])
        .toSorted((a, b) => byName.compare(a.name, b.name))
        .map((zone) => ({
          zone,
          text: searchable([zone.name, zone.externalId, zone.areaType, ...zone.tags].join(' ')),
        })),
    [zones],
  );
  // Typing stays ahead of the list and the map.
  const wanted = useDeferredValue(JSON.stringify([searchable(q).split(/\s+/), tag]));
  const matches = useMemo(() => {
    const [words, tags] = JSON.parse(wanted) as [string[], string[]];
    return entries
      .filter(
        ({ zone, text }) =>
          words.every((word) => text.includes(word)) && tags.every((one) => zone.tags.includes(one)),
      )
      .map(({ zone }) => zone);
  }, [entries, wanted]);
  return { q, tag, set, matches };
}
