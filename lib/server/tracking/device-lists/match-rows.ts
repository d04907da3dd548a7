import { setImmediate } from 'node:timers/promises';
import type { DeviceDraft } from '../../../formats/devices/read-devices';
import type { Findings } from '../../../formats/findings';
import type { DevicePatch } from '../../../model/device';
import { type Packed, unpackDrafts } from '../../catalog/imports/packed-drafts';
import { type Db, rowsOf } from '../../platform/db/database';

/** What a file says about one device, and the first row to say it. */
export interface Target {
  row: number;
  deviceId: string;
  patch: DevicePatch;
  mayCreate: boolean;
}

const ROWS_AT_ONCE = 5_000;
const NO_DEVICE = 'No device has this alias yet';

/** Aliases have no index, which would slow ingest, so all of a file's are looked for in one pass. */
async function devicesByAlias(db: Db, appId: string, aliases: string[]): Promise<Map<string, string[]>> {
  if (aliases.length === 0) return new Map();
  const rows = await rowsOf<{ alias: string; ids: string[] }>(
    db,
    `select alias, json_agg(device_id order by device_id) as ids from devices
     where app_id = $1 and alias = any($2::text[]) group by alias`,
    [appId, aliases],
  );
  return new Map(rows.map(({ alias, ids }) => [alias, ids]));
}

/** Under a heading as vague as "id", a value that is no device's id but is some device's alias is that alias. */
async function settleVagueIds(
  db: Db,
  appId: string,
  drafts: DeviceDraft[],
  findings: Findings,
): Promise<void> {
  const rows = await rowsOf<{ alias: string }>(
    db,
    `select alias collate "C" from devices where app_id = $1 and alias = any($2::text[])
     except select device_id from devices where app_id = $1`,
    [appId, drafts.flatMap(({ deviceId }) => deviceId ?? [])],
  );
  const aliases = new Set(rows.map(({ alias }) => alias));
  for (const draft of drafts) {
    if (!aliases.has(draft.deviceId ?? '')) continue;
    [draft.alias, draft.deviceId] = [draft.deviceId, undefined];
    findings.note(
      draft.row,
      'Some ids are aliases, and were matched as such. If all are, choose that column as the alias',
    );
  }
}

function merged(first: DevicePatch, second: DevicePatch): DevicePatch {
  const both = (field: 'tags' | 'addTags'): string[] | undefined =>
    second[field] ? [...new Set([...(first[field] ?? []), ...second[field]])] : first[field];
  const properties = { ...first.properties, ...second.properties };
  return { ...first, ...second, tags: both('tags'), addTags: both('addTags'), properties };
}

/**
 * Finds each row's devices. An alias stands for every device that has it. With none, the row is left out: kept for a
 * device to come, it would be personal data that belongs to no device, and so could be neither exported nor erased.
 */
export async function matchRows(
  db: Db,
  appId: string,
  file: { drafts: Packed<DeviceDraft>; hasVagueIds: boolean },
  findings: Findings,
): Promise<Target[]> {
  const drafts: DeviceDraft[] = [];
  for await (const chunk of unpackDrafts(file.drafts)) drafts.push(...chunk);
  if (file.hasVagueIds) await settleVagueIds(db, appId, drafts, findings);
  const aliases = drafts.flatMap(({ deviceId, alias }) => (deviceId || !alias ? [] : alias));
  const byAlias = await devicesByAlias(db, appId, aliases);
  const targets = new Map<string, Target>();
  for (const [index, { row, deviceId: named, alias = '', patch }] of drafts.entries()) {
    if (index % ROWS_AT_ONCE === 0) await setImmediate();
    const ids = named ? [named] : (byAlias.get(alias) ?? []);
    if (ids.length === 0) findings.reject(row, NO_DEVICE, alias);
    if (ids.length > 1)
      findings.note(row, 'Where several devices share an alias, the row goes to each of them');
    for (const deviceId of ids) {
      const earlier = targets.get(deviceId);
      if (!earlier) targets.set(deviceId, { row, deviceId, patch, mayCreate: Boolean(named) });
      else {
        earlier.patch = merged(earlier.patch, patch);
        findings.note(
          row,
          'Where a device has several rows, it gets the tags of all and the values of the last',
        );
      }
    }
  }
  return [...targets.values()];
}
