import * as z from 'zod';
import { LIMITS } from './limits';

const LONGITUDE = 'Longitude must be from -180 to 180';
const LATITUDE = 'Latitude must be from -90 to 90; pairs are [lon, lat]';
const TOO_MANY_VERTICES = `A fence can have at most ${LIMITS.fenceVertices.toLocaleString('en')} vertices`;

export const lonLatSchema = z.tuple([
  z.number().min(-180, LONGITUDE).max(180, LONGITUDE),
  z.number().min(-90, LATITUDE).max(90, LATITUDE),
]);
export type LonLat = z.infer<typeof lonLatSchema>;

const circleSchema = z.object({
  type: z.literal('circle'),
  center: lonLatSchema,
  radiusMeters: z.number().positive('The radius must be more than 0').max(5_000_000, 'Use at most 5,000 km'),
});

const rectangleSchema = z
  .object({ type: z.literal('rectangle'), southWest: lonLatSchema, northEast: lonLatSchema })
  .refine((fence) => fence.southWest[1] < fence.northEast[1] && fence.southWest[0] !== fence.northEast[0], {
    path: ['northEast'],
    error: 'The north-east corner must lie north and east of the south-west corner',
  })
  .describe('Runs east from southWest to northEast, over 180° if need be.');

function isClosed(ring: LonLat[]): boolean {
  return ring[0]?.[0] === ring.at(-1)?.[0] && ring[0]?.[1] === ring.at(-1)?.[1];
}

const ringSchema = z
  .array(lonLatSchema)
  .overwrite((ring) => (ring[0] && !isClosed(ring) ? [...ring, ring[0]] : ring))
  .refine((ring) => ring.length >= 4, 'A ring needs at least three corners');

const polygonSchema = z.object({
  type: z.literal('polygon'),
  rings: z
    .array(ringSchema)
    .min(1, 'A polygon needs an outer ring')
    .refine(
      (rings) => rings.reduce((sum, ring) => sum + ring.length - 1, 0) <= LIMITS.fenceVertices,
      TOO_MANY_VERTICES,
    )
    .describe('The outline, then any holes. A ring is closed for you if its ends differ.'),
});

const geolineSchema = z.object({
  type: z.literal('geoline'),
  points: z
    .array(lonLatSchema)
    .min(2, 'A Geoline needs at least two points')
    .max(LIMITS.fenceVertices, TOO_MANY_VERTICES),
});

export const fenceSchema = z.discriminatedUnion('type', [
  circleSchema,
  rectangleSchema,
  polygonSchema,
  geolineSchema,
]);
export type Fence = z.infer<typeof fenceSchema>;
export type FenceOf<Type extends Fence['type']> = Extract<Fence, { type: Type }>;

/** As seen by someone standing at a Geoline's first point and looking along it. */
export const directionSchema = z.enum(['left_to_right', 'right_to_left']);
export type Direction = z.infer<typeof directionSchema>;

const directionNameSchema = z
  .string()
  .trim()
  .min(1, 'Name both directions')
  .max(40, 'Use at most 40 characters');

export const directionNamesSchema = z
  .object({ left_to_right: directionNameSchema, right_to_left: directionNameSchema })
  .refine((names) => names.left_to_right.toLowerCase() !== names.right_to_left.toLowerCase(), {
    path: ['right_to_left'],
    error: 'Give the two directions different names',
  });
export type DirectionNames = z.infer<typeof directionNamesSchema>;

/** The zone's own word for a direction, or else "left to right". */
export function nameDirection(direction: Direction, names?: DirectionNames | null): string {
  return names?.[direction] ?? direction.replaceAll('_', ' ');
}

/** The circle of a zone that is one circle and nothing else, as a store from a list is. */
export function onlyCircle(fences: readonly Fence[]): FenceOf<'circle'> | undefined {
  return fences.length === 1 && fences[0]?.type === 'circle' ? fences[0] : undefined;
}

/** The name that all these zones give a direction, if they agree on one. */
export function commonDirectionName(
  direction: Direction | null | undefined,
  zones: { directionNames?: DirectionNames | null }[],
): string | undefined {
  const names = new Set(zones.map(({ directionNames }) => direction && directionNames?.[direction]));
  return names.size === 1 ? ([...names][0] ?? undefined) : undefined;
}
