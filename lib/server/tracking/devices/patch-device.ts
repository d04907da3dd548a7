import type { DevicePatch, DeviceProfile } from '../../../model/device';
import { patchProfile } from '../../../model/patch-profile';
import type { DeviceRecord } from '../storage/record';

/** Applies the patch inside a lane's task, creating the device if it is new. */
export function patchDevice(record: DeviceRecord, edit: DevicePatch, mostProperties?: number): DeviceProfile {
  record.profile = patchProfile(record.profile, edit, mostProperties);
  record.profileChanged = true;
  return record.profile;
}

/** Told of a device whose profile may have changed, once that is stored. */
export type ProfileEdited = (appId: string, deviceId: string) => Promise<void>;
