import { parseDegrees, splitPair } from '../formats/cells/coordinates';
import type { LonLat } from '../model/fence';

const NUMBER = String.raw`(-?\d+(?:\.\d+)?)`;

// Best first: a Google Maps link holds both its pin and, after the @, the middle of the view.
const IN_LINKS = [
  new RegExp(`!3d${NUMBER}!4d${NUMBER}`),
  new RegExp(
    String.raw`(?:^geo:|[?&](?:q|query|ll|center|destination)=(?:loc:)?|/(?:search|place)/)${NUMBER},[+ ]*${NUMBER}`,
  ),
  new RegExp(`@${NUMBER},${NUMBER}`),
  new RegExp(String.raw`#map=[\d.]+/${NUMBER}/${NUMBER}`),
];

export function isLink(text: string): boolean {
  return /^(https?:\/\/|geo:|www\.)/i.test(text.trim());
}

function halvesOf(text: string): string[] | null | undefined {
  if (!isLink(text))
    return splitPair(text.replace(/\s+/g, ' ')) ?? /^(-?\d+), ?(-?\d+)$/.exec(text)?.slice(1);
  const link = text.replace(/%2C/gi, ',').replace(/%20|%2B/gi, ' ');
  return IN_LINKS.map((pattern) => pattern.exec(link))
    .find(Boolean)
    ?.slice(1);
}

/** A position from typed coordinates, latitude first unless lettered otherwise, or from a map link. */
export function parsePlace(text: string): LonLat | null {
  const [first = '', second = ''] = halvesOf(text.trim()) ?? [];
  const [latText, lonText] = /[EW]/i.test(first) && /[NS]/i.test(second) ? [second, first] : [first, second];
  const [lat, lon] = [parseDegrees(latText, 'lat'), parseDegrees(lonText, 'lon')];
  return Math.abs(lat) <= 90 && Math.abs(lon) <= 180 ? [lon, lat] : null;
}
