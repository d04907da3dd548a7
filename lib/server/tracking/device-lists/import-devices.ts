import { type PropertyType, propertyType } from '../../../formats/cells/properties';
import { Findings } from '../../../formats/findings';
import type { PropertyValue } from '../../../model/device';
import {
  type DeviceImportOptions,
  type DeviceImportResult,
  MOST_DEVICE_CHANGES,
} from '../../../model/device-import';
import { readFile } from '../../catalog/imports/read-file';
import { type Db, rowsOf } from '../../platform/db/database';
import { type Outcome, editDevices } from './edit-devices';
import { type Target, matchRows } from './match-rows';
import type { Batch } from './record';

const MOST_PREVIEWED = 50;
const DEVICES_SAMPLED = 5_000;

/** The type that most devices hold each property as. */
async function knownTypes(db: Db, appId: string): Promise<Map<string, PropertyType>> {
  const rows = await rowsOf<{ key: string; value: PropertyValue }>(
    db,
    `select distinct on (key) key, min(value::text)::json as value
     from (select properties from devices where app_id = $1 and properties <> '{}' limit ${DEVICES_SAMPLED}) sample,
       jsonb_each(properties)
     group by key, jsonb_typeof(value) order by key, count(*) desc`,
    [appId],
  );
  return new Map(rows.map(({ key, value }) => [key, propertyType(value)]));
}

function changesOf({ before, after, change }: Outcome<Target>): DeviceImportResult['changes'] {
  if (!change || change.isNew) return [];
  const pairs = {
    alias: change.alias,
    language: change.language,
    tags: (change.addedTags ?? change.removedTags) && ([before.tags, after.tags] as const),
    ...Object.fromEntries(
      Object.entries(change.properties ?? {}).map(([name, pair]) => [`properties.${name}`, pair]),
    ),
  };
  const subject = { deviceId: after.deviceId, name: after.alias || after.deviceId };
  return Object.entries(pairs).flatMap(([field, pair]) =>
    pair ? { ...subject, field, from: pair[0], to: pair[1] } : [],
  );
}

function previewOf({
  item: { row },
  after,
  change,
}: Outcome<Target>): NonNullable<DeviceImportResult['preview']>[number] {
  const { deviceId, alias, tags, properties } = after;
  return {
    row,
    action: change?.isNew ? 'create' : 'update',
    deviceId,
    name: alias || deviceId,
    tags,
    properties,
  };
}

export async function importDevices(
  batch: Batch,
  bytes: Uint8Array,
  options: DeviceImportOptions,
): Promise<DeviceImportResult> {
  const { db, appId } = batch;
  const { drafts, hasVagueIds, ...file } = await readFile('devices', bytes, {
    ...options,
    knownTypes: await knownTypes(db, appId),
  });
  const findings = new Findings();
  const targets = await matchRows(db, appId, { drafts, hasVagueIds }, findings);
  const changes: DeviceImportResult['changes'] = [];
  const preview: DeviceImportResult['preview'] = [];
  let changeCount = 0;
  const { warnings, ...counts } = await editDevices(batch, targets, (outcome) => {
    const own = changesOf(outcome);
    changeCount += own.length;
    changes.push(...own.slice(0, MOST_DEVICE_CHANGES - changes.length));
    if (preview.length < MOST_PREVIEWED) preview.push(previewOf(outcome));
  });
  if (findings.rejected.length > 0)
    warnings.push(
      'Rows whose alias no device has yet are not kept. Import the list again once those people have signed in to the app.',
    );
  return {
    ...file,
    ...counts,
    changes,
    changeCount,
    preview: options.dryRun ? preview : undefined,
    rejected: [...file.rejected, ...findings.rejected].sort((a, b) => a.row - b.row),
    warnings: [...file.warnings, ...findings.warnings, ...warnings],
  };
}
