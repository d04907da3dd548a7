import { expect, test } from 'vitest';
import { judgeMatch } from '@/lib/server/catalog/addresses/judge-match';
import { Geocoder } from '@/lib/server/catalog/addresses/photon';
import { readSettings } from '@/lib/server/platform/settings';

const HOUSE = {
  position: [-94.1, 36.3],
  type: 'house',
  housenumber: '2110',
  street: 'West Walnut Street',
  city: 'Rogers',
  postcode: '72756',
};

test.each([
  ['2110 W. Walnut St, Rogers, AR, 72756', [{}], null],
  ['2110 west walnut street, ROGERS', [{}], null],
  ['Hauptstr. 5, Köln', [{ housenumber: '5', street: 'Hauptstraße', city: 'Köln' }], null],
  ['2110 W Walnut St, Rogers', [{ housenumber: '21' }, {}], null],
  ['2110 E Walnut St, Rogers', [{}], 'The street’s name differs'],
  ['211 W Walnut St, Rogers', [{}], 'The house number differs'],
  ['2110 W Walnut St, Rogers, MN 55374', [{}], 'The postcode differs'],
  ['2110 W Walnut St, Dallas', [{}], 'Neither the town nor the postcode agrees'],
  ['2110 W Walnut St, Rogers', [{}, { position: [-93.5, 45.2] }], 'Several places have this address'],
  ['Rogers 72756', [{ type: 'city', housenumber: undefined }], 'Only an area was found, not the street'],
])('%s against %j leaves the doubt: %s', (address, candidates, doubt) => {
  expect(
    judgeMatch(
      address,
      candidates.map((candidate) => ({ ...HOUSE, ...candidate })),
    ).doubt,
  ).toBe(doubt);
});

test('Photon’s public server is never used for lists, by default or by name', () => {
  const geocoderFor = (env) => Geocoder.at(readSettings(env).photonUrl);
  expect(
    [{}, { PHOTON_URL: 'https://PHOTON.komoot.io/' }, { MAPBOX_TOKEN: 'pk.made-up' }].map(geocoderFor),
  ).toEqual([null, null, null]);
  expect(geocoderFor({ PHOTON_URL: 'https://photon.example.com' })).not.toBeNull();
});
