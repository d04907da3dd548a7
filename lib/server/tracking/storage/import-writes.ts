import type { ProfileChange } from '../../../model/device-import';
import { IF_CLOCK_MOVED_ON, type Write } from './statement';

export interface ImportStep {
  importId: string;
  deviceId: string;
  change: ProfileChange;
}

/** In the commit that makes the changes, so that none can be lost, or outlive an erasure of its device. */
export function importWrites(steps: ImportStep[]): Write[] {
  if (steps.length === 0) return [];
  const text = `insert into device_import_steps (app_id, import_id, device_id, change)
    select $1, * from json_to_recordset($2) as step ("importId" bigint, "deviceId" text, change json)
    where ${IF_CLOCK_MOVED_ON}`;
  return [{ name: 'import_steps', text, values: [JSON.stringify(steps)] }];
}
