import type * as z from 'zod';
import type { Fence } from '../../../../model/fence';
import type { zoneInputSchema } from '../../../../model/zone';
import { type Spot, arc, around, blob, box, lonLatOf, ringOf } from './ground';

export const FOUNTAIN: Spot = [0, -15];
export const STAGE: Spot = [0, 152];
export const TENT: Spot = [-108, 82];
export const TENT_RADIUS_METERS = 32;
export const GARDEN: Spot = [112, 62];
export const CAFE: Spot = [118, -42];

export const BEACON_UUID = '6c616e74-6572-4e00-8000-69736c616e64';

/** Minors count from 1, in this order. */
export const BEACONS = [
  { name: 'Information desk', spot: [-30, -152] as Spot, floor: 0 },
  { name: 'Harbour café', spot: CAFE, floor: 0 },
  { name: 'Gallery', spot: [-132, -52] as Spot, floor: 1 },
];

export interface Place {
  zone: z.input<typeof zoneInputSchema>;
  /** The way there from the fountain square. */
  path: Spot[];
  /** Turns two numbers from 0 to 1 into somewhere to stand. */
  standAt(a: number, b: number): Spot;
  /** How likely a visitor is to come here next, and the usual stay. */
  appeal: number;
  minutes: number;
}

const circle = (middle: Spot, radiusMeters: number): Fence => ({
  type: 'circle',
  center: lonLatOf(middle),
  radiusMeters,
});
const polygon = (...outlines: Spot[][]): Fence => ({ type: 'polygon', rings: outlines.map(ringOf) });

function rectangle(west: number, south: number, east: number, north: number): Fence {
  return { type: 'rectangle', southWest: lonLatOf([west, south]), northEast: lonLatOf([east, north]) };
}

function room(
  west: number,
  south: number,
  east: number,
  north: number,
): Pick<Place, 'standAt'> & { fences: Fence[] } {
  const standAt = (a: number, b: number): Spot => [
    west + 5 + a * (east - west - 10),
    south + 5 + b * (north - south - 10),
  ];
  return { fences: [rectangle(west, south, east, north)], standAt };
}

const [foodHall, makers] = [room(-158, -78, -106, -26), room(-106, -78, -62, -26)];
const playground = room(62, -136, 122, -92);
const TO_HALL: Spot[] = [
  [-40, -15],
  [-84, -15],
  [-84, -34],
];
const SOUTH_WALK: Spot[] = [[0, -55]];

export const OFFER_PLACE: Place = {
  zone: { name: 'Harbour café', areaType: 'bar', tags: ['food'], capacity: 45, fences: [circle(CAFE, 24)] },
  path: [
    [40, -20],
    [70, -26],
    [100, -36],
  ],
  standAt: (a, b) => around(CAFE, 17 * Math.sqrt(a), 360 * b),
  appeal: 1,
  minutes: 22,
};

/** It has a door counter. */
export const COUNTED_PLACE: Place = {
  zone: {
    name: 'Acoustic tent',
    areaType: 'stage',
    tags: ['music'],
    capacity: 50,
    fences: [circle(TENT, TENT_RADIUS_METERS)],
  },
  path: [
    [-29, 13],
    [-62, 36],
    [-90, 62],
  ],
  standAt: (a, b) => around(TENT, 25 * Math.sqrt(a), 360 * b),
  appeal: 3,
  minutes: 26,
};

export const PLACES: Place[] = [
  {
    zone: {
      name: 'Main stage',
      areaType: 'stage',
      tags: ['music'],
      capacity: 100,
      fences: [polygon([...arc(STAGE, 26, 228, 312, 6), ...arc(STAGE, 104, 312, 228, 14)])],
    },
    path: [
      [0, 25],
      [0, 58],
    ],
    standAt: (a, b) => around(STAGE, 32 + 64 * a * a, 234 + 72 * b),
    appeal: 6,
    minutes: 36,
  },
  COUNTED_PLACE,
  {
    zone: {
      name: 'Lantern garden',
      areaType: 'garden',
      capacity: 100,
      fences: [polygon(blob(GARDEN, 46, 0.06, 24), blob([124, 72], 17, 0.1, 16))],
    },
    path: [
      [30, 11],
      [58, 24],
      [84, 40],
    ],
    standAt: (a, b) => around([124, 72], 26 + 16 * a, 175 + 95 * b),
    appeal: 2.5,
    minutes: 20,
  },
  {
    zone: {
      name: 'Fountain square',
      areaType: 'square',
      fences: [polygon(blob(FOUNTAIN, 36, 0, 8), blob(FOUNTAIN, 10, 0, 8))],
    },
    path: [[22, -15]],
    standAt: (a, b) => around(FOUNTAIN, 20 + 9 * a, 100 * b - 50),
    appeal: 1.5,
    minutes: 9,
  },
  {
    zone: {
      name: 'Street food',
      areaType: 'food',
      tags: ['food'],
      capacity: 60,
      fences: [rectangle(-40, -132, -8, -72), rectangle(8, -132, 40, -72)],
    },
    path: [...SOUTH_WALK, [0, -100]],
    standAt: (a, b) => [(a < 0.5 ? -1 : 1) * (13 + 24 * (a % 0.5)), -126 + 48 * b],
    appeal: 3.5,
    minutes: 14,
  },
  {
    zone: { name: 'Food hall', areaType: 'hall', tags: ['food'], capacity: 60, fences: foodHall.fences },
    path: [
      [-40, -15],
      [-132, -15],
      [-132, -34],
    ],
    standAt: foodHall.standAt,
    appeal: 3,
    minutes: 24,
  },
  {
    zone: { name: 'Makers’ market', areaType: 'hall', tags: ['shop'], capacity: 55, fences: makers.fences },
    path: TO_HALL,
    standAt: makers.standAt,
    appeal: 2.5,
    minutes: 16,
  },
  OFFER_PLACE,
  {
    zone: { name: 'Playground', areaType: 'play', capacity: 45, fences: playground.fences },
    path: [
      [27, -45],
      [54, -70],
      [76, -98],
    ],
    standAt: playground.standAt,
    appeal: 1.5,
    minutes: 20,
  },
  {
    zone: { name: 'Information desk', areaType: 'service', fences: [] },
    path: [...SOUTH_WALK, [0, -152]],
    standAt: (a, b) => [-27 + 2 * a, -154 + 4 * b],
    appeal: 0.6,
    minutes: 3,
  },
  {
    zone: { name: 'Gallery', areaType: 'hall', floor: 1, capacity: 35, fences: foodHall.fences },
    path: TO_HALL,
    standAt: foodHall.standAt,
    appeal: 1.2,
    minutes: 18,
  },
  {
    zone: {
      name: 'Roof bar',
      areaType: 'bar',
      tags: ['food'],
      floor: 1,
      capacity: 35,
      fences: makers.fences,
    },
    path: TO_HALL,
    standAt: makers.standAt,
    appeal: 1.4,
    minutes: 30,
  },
];

export interface Gate {
  zone: z.input<typeof zoneInputSchema>;
  /** From the fountain square to beyond the gate. */
  path: Spot[];
  /** Somewhere on the pier, to wait for the ferry. */
  standAt: Place['standAt'];
}

function gate(name: string, ends: Spot[], path: Spot[], { standAt }: Pick<Place, 'standAt'>): Gate {
  return {
    zone: {
      name,
      areaType: 'gate',
      tags: ['gate'],
      directionNames: { left_to_right: 'in', right_to_left: 'out' },
      fences: [{ type: 'geoline', points: ends.map(lonLatOf) }],
    },
    path,
    standAt,
  };
}

export const SOUTH_PIER = [-36, -240, 36, -216] as const;
export const WEST_PIER = [-244, -51, -220, 21] as const;

// Both lines are drawn so that coming in is left to right.
export const SOUTH_GATE = gate(
  'South gate',
  [
    [22, -192],
    [-22, -192],
  ],
  [...SOUTH_WALK, [0, -165], [0, -224]],
  room(...SOUTH_PIER),
);
export const WEST_GATE = gate(
  'West gate',
  [
    [-196, -37],
    [-196, 7],
  ],
  [
    [-40, -15],
    [-172, -15],
    [-228, -15],
  ],
  room(...WEST_PIER),
);

export const HALL_OUTLINE = box(-160, -80, -60, -24);
