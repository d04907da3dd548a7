import { rowsOf } from '../../platform/db/database';
import { epochMs } from '../../schema/fragments';
import type { ReportContext } from './report-context';

export interface InAppEvent {
  /** Its number in the history, or one past those if it has never been in a zone. */
  device: number;
  time: number;
}

/** Oldest first. Without an item id, every item counts. */
export async function readInAppEvents(
  { db, appId, history }: ReportContext,
  { actionName, itemId }: { actionName: string; itemId?: string },
  from: number,
  to: number,
): Promise<InAppEvent[]> {
  const [found] = await rowsOf<{ devices: (number | string)[] | null; times: number[] }>(
    db,
    `select json_agg(device) as devices, json_agg(ms) as times from (
       select coalesce(to_json(number), to_json(device_id)) as device, ${epochMs('at')}::int8 as ms
       from in_app_events left join history_devices using (app_id, device_id)
       where app_id = $1 and action_name = $2 and ($3::text is null or item_id = $3) and at >= $4 and at < $5
       order by at) found`,
    [appId, actionName, itemId, new Date(from), new Date(to)],
  );
  const strangers = new Map<string, number>();
  const numberOf = (deviceId: string): number => {
    if (!strangers.has(deviceId)) strangers.set(deviceId, history.deviceCount + strangers.size);
    return strangers.get(deviceId) as number;
  };
  return (found?.devices ?? []).map((device, index) => ({
    device: typeof device === 'number' ? device : numberOf(device),
    time: found?.times[index] as number,
  }));
}
