import { distanceMeters } from '../../../geo/sphere';
import type { AddressMatch } from '../../../model/address';
import { wordsOf } from './address-words';
import type { Candidate } from './photon';

/** Two entries this close are one place, such as a building and the shop in it. */
const SAME_PLACE_METERS = 250;

const SPELLINGS = new Map(
  Object.entries({
    north: 'n',
    south: 's',
    east: 'e',
    west: 'w',
    northeast: 'ne',
    northwest: 'nw',
    southeast: 'se',
    southwest: 'sw',
    street: 'st',
    saint: 'st',
    avenue: 'ave',
    av: 'ave',
    road: 'rd',
    boulevard: 'blvd',
    bd: 'blvd',
    drive: 'dr',
    lane: 'ln',
    highway: 'hwy',
    parkway: 'pkwy',
    freeway: 'fwy',
    expressway: 'expy',
    place: 'pl',
    square: 'sq',
    court: 'ct',
    fort: 'ft',
    mount: 'mt',
  }),
);

const shortWords = (text: string): string[] =>
  wordsOf(text).map((word) => SPELLINGS.get(word) ?? word.replace(/stra(ß|ss)e$/, 'str'));

/** Photon gives no score, and always its best guess. So a match is sure only if the address holds each part of it. */
function doubtAbout(
  { housenumber, street, postcode, city, district, type }: Candidate,
  address: string,
): string | null {
  const typed = ` ${shortWords(address).join(' ')} `;
  const holds = (part = ''): boolean => part !== '' && typed.includes(` ${shortWords(part).join(' ')} `);
  if (!housenumber || !street) {
    if (type === 'house') return 'A place with no house number was found';
    return type === 'street'
      ? 'Only a street was found, not the building'
      : 'Only an area was found, not the street';
  }
  if (!holds(street)) return 'The street’s name differs';
  if (!holds(housenumber)) return 'The house number differs';
  if (holds(postcode)) return null;
  if (!holds(city) && !holds(district)) return 'Neither the town nor the postcode agrees';
  // Many towns share a name, so a postcode that is given and differs counts for more.
  const others = wordsOf(address.replace(housenumber, '')).join(' ');
  const hasPostcode = /\b\d{4,6}\b|\b[a-z]{1,2}\d[a-z\d]? \d[a-z][a-z\d]\b/.test(others);
  return postcode && hasPostcode ? 'The postcode differs' : null;
}

function labelOf({ name, housenumber, street, city, state, postcode, country }: Candidate): string {
  const parts = [name, [housenumber, street].filter(Boolean).join(' '), city, state, postcode, country];
  return [...new Set(parts.filter(Boolean))].join(', ');
}

/** The first candidate that leaves no doubt, or else the geocoder's own first. */
export function judgeMatch(address: string, candidates: Candidate[]): AddressMatch {
  const sure = candidates.filter((candidate) => !doubtAbout(candidate, address));
  const best = sure[0] ?? candidates[0];
  if (!best) return { address, position: null, found: null, doubt: 'Nothing was found' };
  const hasRival = sure.some(
    ({ position }) => distanceMeters(...position, ...best.position) > SAME_PLACE_METERS,
  );
  const doubt = hasRival ? 'Several places have this address' : doubtAbout(best, address);
  return { address, position: best.position, found: labelOf(best), doubt };
}
