import type { DevicePatch, DeviceProfile, PropertyValue } from '../../model/device';
import type { DeviceRecord } from '../ingest/record';

/** Applies the patch inside a lane's job, creating the device if it is new. */
export function patchDevice(record: DeviceRecord, { properties, ...fields }: DevicePatch): DeviceProfile {
  const merged = Object.entries({ ...record.profile.properties, ...properties }).filter(
    (entry): entry is [string, PropertyValue] => entry[1] !== null,
  );
  record.profile = { ...record.profile, ...fields, properties: Object.fromEntries(merged) };
  record.profileChanged = true;
  return record.profile;
}
