import * as z from 'zod';
import { lonLatSchema } from './fence';

export const LONGEST_ADDRESS = 500;
export const ADDRESSES_PER_CALL = 200;

const addressSchema = z.string().trim().min(1, 'An address cannot be empty').max(LONGEST_ADDRESS);

export const addressMatchSchema = z.object({
  address: z.string(),
  position: lonLatSchema.nullable().describe('Null when nothing was found.'),
  found: z.string().nullable().describe('The geocoder’s name for what it found.'),
  doubt: z
    .string()
    .nullable()
    .describe('Why a person should look. An import uses only a match that has none.'),
});
export type AddressMatch = z.infer<typeof addressMatchSchema>;

export const lookUpSchema = z.object({ addresses: z.array(addressSchema).min(1).max(ADDRESSES_PER_CALL) });

export const lookUpResultSchema = z.object({
  items: z
    .array(addressMatchSchema)
    .describe('The first addresses, as many as a second or two allowed. Send the rest again.'),
  retryAfterSeconds: z.number().describe('How long the geocoder has asked to be left alone; mostly 0.'),
});
export type LookUpResult = z.infer<typeof lookUpResultSchema>;

export const placementsSchema = z.object({
  items: z
    .array(z.object({ address: addressSchema, position: lonLatSchema }))
    .min(1)
    .max(ADDRESSES_PER_CALL),
});

export const importAddressesSchema = z.object({
  columns: z.array(z.string()).describe('Those that make up the address, in order.'),
  canLookUp: z.boolean(),
  pending: z
    .array(z.object({ row: z.int(), name: z.string(), address: z.string() }))
    .describe('The rows that are left out until their address has a position.'),
});
export type ImportAddresses = z.infer<typeof importAddressesSchema>;
