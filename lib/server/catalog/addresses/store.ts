import { and, eq, sql } from 'drizzle-orm';
import type { AddressMatch } from '../../../model/address';
import type { LonLat } from '../../../model/fence';
import type { Db } from '../../platform/db/database';
import { addresses } from '../../schema/addresses';
import { addressKey } from './address-words';

type Known = Omit<AddressMatch, 'address'>;

/** Gives what is known of each of these addresses, however it was spelt then. */
export async function recallAddresses(
  db: Db,
  appId: string,
  texts: string[],
): Promise<(address: string) => Known | undefined> {
  const { key, position, found, doubt } = addresses;
  const rows = await db
    .select({ key, position, found, doubt })
    .from(addresses)
    .where(and(eq(addresses.appId, appId), sql`${key} = any(${sql.param(texts.map(addressKey))}::text[])`));
  const known = new Map(rows.map(({ key: each, ...match }) => [each, match]));
  return (address) => known.get(addressKey(address));
}

/** It never replaces a position, which a person may have chosen meanwhile. */
export async function keepMatch(
  db: Db,
  appId: string,
  { address, position, found, doubt }: AddressMatch,
): Promise<void> {
  if (position)
    await db
      .insert(addresses)
      .values({ appId, key: addressKey(address), position, found, doubt })
      .onConflictDoNothing();
}

export async function placeByHand(
  db: Db,
  appId: string,
  items: { address: string; position: LonLat }[],
): Promise<void> {
  const positions = new Map(items.map(({ address, position }) => [addressKey(address), position]));
  await db
    .insert(addresses)
    .values([...positions].map(([key, position]) => ({ appId, key, position })))
    .onConflictDoUpdate({
      target: [addresses.appId, addresses.key],
      set: { position: sql`excluded.position`, doubt: null },
    });
}
