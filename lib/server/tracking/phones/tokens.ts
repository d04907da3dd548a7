import { and, eq, isNotNull } from 'drizzle-orm';
import { ID_PATTERN } from '../../../model/common';
import { deviceIdSchema } from '../../../model/device';
import { deviceTokenSchema } from '../../../model/sdk';
import { hashToken } from '../../access/secrets';
import type { Bus } from '../../platform/db/bus';
import { type Db, rowsOf } from '../../platform/db/database';
import type { Call } from '../../platform/http/route';
import { Problem } from '../../platform/problem';
import { devices } from '../../schema/tracking';
import type { Ingest } from '../ingest/ingest';
import { tooManyDevices } from '../ingest/new-devices';
import type { Turn } from '../lane/turn';
import type { DeviceRecord } from '../storage/record';

export const ARCHIVED = 'This app is archived. Restore it in its settings to connect devices.';

export function badToken(): Problem {
  return new Problem(401, 'That device token is not valid. It may have been reset, or the device erased.');
}

/** A device, and the hash of the token that a caller gave for it. */
export interface Claim {
  appId: string;
  deviceId: string;
  tokenHash: string;
}

export function claimOf({ appId, params: { deviceId }, http }: Call<'{deviceId}'>): Claim {
  const [, token] = /^bearer (\S+)$/i.exec(http.env.incoming.headers.authorization ?? '') ?? [];
  if (!token) throw badToken();
  return { appId, deviceId, tokenHash: hashToken(token) };
}

export async function checkClaim(db: Db, { appId, deviceId, tokenHash }: Claim): Promise<void> {
  if (!ID_PATTERN.test(appId) || !deviceIdSchema.safeParse(deviceId).success) throw badToken();
  const sql = 'select token_hash as hash from devices where app_id = $1 and device_id = $2';
  const [device] = await rowsOf<{ hash: string | null }>(db, sql, [appId, deviceId]);
  if (device?.hash !== tokenHash) throw badToken();
}

/** Throws unless the request holds the token of the device that it names. Returns the token's hash. */
export async function authoriseDevice(db: Db, call: Call<'{deviceId}'>): Promise<string> {
  const claim = claimOf(call);
  await checkClaim(db, claim);
  return claim.tokenHash;
}

export function isRecalled(ingest: Ingest, { appId, deviceId, tokenHash }: Claim): boolean {
  return ingest.lanes.get(appId)?.recalls(deviceId, tokenHash) ?? false;
}

/**
 * Runs a task on the device, if the token is its own. A device that the lane holds costs no query. Any other is looked
 * up first, so that guesses never reach the lane.
 */
export async function asDevice<Result>(
  { db, ingest }: { db: Db; ingest: Ingest },
  claim: Claim,
  apply: (turn: Turn, record: DeviceRecord) => Result | Problem,
): Promise<Result> {
  const { appId, deviceId, tokenHash } = claim;
  if (!isRecalled(ingest, claim)) await checkClaim(db, claim);
  const result = await ingest.lane(appId).submit([deviceId], (turn) => {
    const record = turn.device(deviceId);
    return record.tokenHash === tokenHash ? apply(turn, record) : badToken();
  });
  if (result instanceof Problem) throw result;
  return result;
}

const TRACKER_TOKEN = /^ha_tt_[\da-f]{48}$/;

/** The device whose token, or tracker token, this is. `tokenHash` is always that of its own token. */
export async function deviceWithToken(
  db: Db,
  token: string,
): Promise<{ appId: string; deviceId: string; tokenHash: string } | undefined> {
  const isTrackers = TRACKER_TOKEN.test(token);
  if (!isTrackers && !deviceTokenSchema.safeParse(token).success) return undefined;
  const [device] = await db
    .select({ appId: devices.appId, deviceId: devices.deviceId, tokenHash: devices.tokenHash })
    .from(devices)
    .where(eq(isTrackers ? devices.trackerTokenHash : devices.tokenHash, hashToken(token)))
    .orderBy(devices.createdAt)
    .limit(1);
  return device?.tokenHash ? { ...device, tokenHash: device.tokenHash } : undefined;
}

/** Gives the device this tracker token, or with null none. False unless it has a token of its own. */
export async function setTrackerToken(
  db: Db,
  appId: string,
  deviceId: string,
  token: string | null,
): Promise<boolean> {
  const set = await db
    .update(devices)
    .set({ trackerTokenHash: token && hashToken(token) })
    .where(and(eq(devices.appId, appId), eq(devices.deviceId, deviceId), isNotNull(devices.tokenHash)))
    .returning({ deviceId: devices.deviceId });
  return set.length > 0;
}

/**
 * Everyone has the public key, so a device that registers with it cannot choose its id. The id comes from a token
 * that the device made up: no one can ask for another's, or take one before its owner does, and a retry gets the same.
 */
export function deviceIdFor(token: string): string {
  return `sdk-${hashToken(`id ${token}`).slice(0, 24)}`;
}

/** `address` is where the public key asked from. A phone that was given a pairing code has an `alias` instead. */
export async function register(
  ingest: Ingest,
  appId: string,
  token: string,
  { address, alias }: { address?: string; alias?: string },
): Promise<string> {
  const [deviceId, tokenHash] = [deviceIdFor(token), hashToken(token)];
  const refusal = await ingest.lane(appId).submit([deviceId], (turn) => {
    const record = turn.device(deviceId);
    if (turn.ruleSet.app.archived) return new Problem(403, ARCHIVED);
    if (record.tokenHash === tokenHash) return null;
    if (record.isStored) return new Problem(409, 'That token has been reset. Register with a new one.');
    const { app } = turn.ruleSet;
    const retryAfterSeconds = address === undefined ? null : ingest.newDevices.add(app, address, turn.now);
    if (retryAfterSeconds)
      return new Problem(429, `${tooManyDevices(app)}.`, {
        retryAfterSeconds: Math.min(retryAfterSeconds, 900),
      });
    record.tokenHash = tokenHash;
    record.profile = { ...record.profile, alias: alias ?? null };
    record.profileChanged = true;
    return null;
  });
  if (refusal) throw refusal;
  return deviceId;
}

/** Gives the device this token, or with null none. False when there was no such device to take one from. */
export async function setToken(
  { ingest, bus }: { ingest: Ingest; bus: Bus },
  appId: string,
  deviceId: string,
  token: string | null,
): Promise<boolean> {
  const isSet = await ingest.lane(appId).submit([deviceId], (turn) => {
    const record = turn.device(deviceId);
    if (!token && !record.isStored) return false;
    record.tokenHash = token && hashToken(token);
    // What waited for the token's holder must not fall to the public key.
    if (!token)
      turn.note(
        turn.removeWaiting(record, () => true),
        { state: 'failed', reason: 'Not delivered: the device’s token was taken away.' },
      );
    return (record.profileChanged = true);
  });
  // A holder that is listening comes to look, and so learns that its token is gone.
  bus.publish('waiting', { appId, deviceIds: [deviceId] });
  return isSet;
}
