import { expect, test } from 'vitest';
import { directionArrows } from '@/components/map/direction-arrows';
import { factorFrom } from '@/components/venues/head-count';
import { cornersAround, fitToLength, startingRuler } from '@/components/venues/plan-placement';
import { fencesOf, roomsOf } from '@/components/venues/rooms';
import { lengthMeters } from '@/lib/geo/sphere';
import { point } from '../../support/places';

test('left to right across a line that runs north is east, and each arrow has its name', () => {
  const line = { type: 'geoline', points: [point(0, 0), point(0, 0), point(0, 100)] };
  const arrows = (names) =>
    directionArrows([line], names).map(({ properties }) => [properties.name, properties.bearing]);
  expect(arrows({ left_to_right: 'in', right_to_left: 'out' })).toEqual([
    ['in', 90],
    ['out', 270],
  ]);
  expect(arrows(null)).toEqual([['', 90]]);
});

test('a head count gives a factor only against a count that can be trusted', () => {
  expect(factorFrom(100, { count: 30, stale: false })).toEqual({ factor: 3.33, isRough: false });
  expect(factorFrom(10, { count: 4, stale: false })).toEqual({ factor: 2.5, isRough: true });
  expect(factorFrom(100, { count: 30, stale: true })).toMatch(/not been heard/);
  expect(factorFrom(100, { count: 0, stale: false })).toMatch(/No device/);
  expect(factorFrom(0, { count: 30, stale: false })).toMatch(/too far/);
});

test('a known length resizes a picture, unless the result would be absurd', () => {
  const corners = cornersAround(point(), 15, 400, 2);
  const ruler = startingRuler(corners);
  const fitted = fitToLength(corners, ruler, 25);
  expect(lengthMeters(fitted.ruler)).toBeCloseTo(25, 2);
  expect(lengthMeters(fitted.corners.slice(0, 3))).toBeCloseTo(50 + 25, 1);
  expect(fitToLength(corners, ruler, 1e7)).toMatch(/too large/);
  expect(fitToLength(corners, [ruler[0], ruler[0]], 25)).toMatch(/apart/);
});

test('a plan’s areas are rooms, but not its grounds or lines, and one that cannot be a fence says why', () => {
  const square = [point(0, 0), point(9, 0), point(9, 9), point(0, 9), point(0, 0)];
  const area = (properties, ring = square) => ({
    properties,
    geometry: { type: 'Polygon', coordinates: [ring] },
  });
  const features = [
    area({ Name: ' Shop ' }),
    area({ ref: 12 }, [square[0], square[2], square[1], square[3], square[0]]),
    area(null),
    area({ indoor: 'level' }),
    area({ landuse: 'grass' }),
    { properties: {}, geometry: { type: 'LineString', coordinates: square } },
  ];
  const rooms = roomsOf(features, '1', 0);
  expect(rooms.map(({ name }) => name)).toEqual(['Shop', '12', '']);
  expect(fencesOf(rooms[0])).toEqual([{ type: 'polygon', rings: [square] }]);
  expect(fencesOf(rooms[1])).toMatch(/cross/);
});
