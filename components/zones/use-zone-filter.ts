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
  /** All that there are to filter; undefined until some have loaded. */
  zones: Zone[] | undefined;
}

function searchable(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}

const texts = new WeakMap<Zone, string>();

function textOf(zone: Zone): string {
  const text =
    texts.get(zone) ?? searchable([zone.name, zone.externalId, zone.areaType, ...zone.tags].join(' '));
  texts.set(zone, text);
  return text;
}

export const wordsOf = (typed: string): string[] => searchable(typed).split(/\s+/);

export const hasWords = (zone: Zone, words: string[]): boolean =>
  words.every((word) => !word || textOf(zone).includes(word));

export function useZoneFilter(zones: Zone[] | undefined): ZoneFilter {
  const [{ q, tag }, set] = useQueryStates(FILTER);
  const sorted = useMemo(() => (zones ?? []).toSorted((a, b) => byName.compare(a.name, b.name)), [zones]);
  // Typing stays ahead of the list and the map.
  const wanted = useDeferredValue(JSON.stringify([wordsOf(q), tag]));
  const matches = useMemo(() => {
    const [words, tags] = JSON.parse(wanted) as [string[], string[]];
    return sorted.filter((zone) => hasWords(zone, words) && tags.every((one) => zone.tags.includes(one)));
  }, [sorted, wanted]);
  return { q, tag, set, matches, zones };
}
