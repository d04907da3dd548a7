import type { Band } from '../../../model/insights';

/** Each band includes its start. `visitsIn` is given the band's place and its bounds in seconds. */
export function bandsOf(
  edgesMinutes: number[],
  visitsIn: (band: number, from: number, to: number) => number,
): Band[] {
  const edges = edgesMinutes.map((minutes) => minutes * 60);
  return [0, ...edges].map((fromSeconds, band) => ({
    fromSeconds,
    toSeconds: edges[band] ?? null,
    visits: visitsIn(band, fromSeconds, edges[band] ?? Infinity),
  }));
}
