import * as z from 'zod';
import { spellMac, spellUuid } from './beacon-spelling';
import { idSchema, nameSchema, patchOf, savedFields } from './common';
import { lonLatSchema } from './fence';
import { floorSchema } from './venue';

export const uuidSchema = z
  .string()
  .max(100)
  .overwrite(spellUuid)
  .regex(/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/, 'A UUID has 32 hex digits');

export const macSchema = z
  .string()
  .max(100)
  .overwrite(spellMac)
  .regex(/^[0-9A-F]{2}(:[0-9A-F]{2}){5}$/, 'A MAC address has 12 hex digits');

const RANGE = 'Use a whole number from 0 to 65535';
export const beaconNumberSchema = z.int(RANGE).min(0, RANGE).max(65_535, RANGE);

export const txPowerSchema = z.number().min(-127).max(20).describe('Strength at 1 m, in dBm.');

export const beaconInputSchema = z.object({
  name: nameSchema,
  uuid: uuidSchema.nullable().default(null),
  major: beaconNumberSchema.nullable().default(null).describe('Null matches the whole UUID.'),
  minor: beaconNumberSchema.nullable().default(null).describe('Null matches the whole major.'),
  mac: macSchema.nullable().default(null),
  txPower: txPowerSchema.nullable().default(null),
  position: lonLatSchema.nullable().default(null),
  venueId: idSchema.nullable().default(null),
  floor: floorSchema.nullable().default(null),
});
export const beaconPatchSchema = patchOf(beaconInputSchema);
export const beaconSchema = beaconInputSchema.extend({ ...savedFields, lastHeardAt: z.string().nullable() });

export type BeaconFields = z.output<typeof beaconInputSchema>;
export type Beacon = z.output<typeof beaconSchema>;
