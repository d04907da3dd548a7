import { rowsOf } from '../../platform/db/database';
import type { ReportContext } from './report-context';

/** A device's value for the property named by `$2`, as text. A date is its day. */
export const VALUE = `coalesce(left(properties -> $2::text ->> 'date', 10), properties ->> $2::text)`;

export interface Split {
  name: string | null;
  /** The first is null, for devices without the property. */
  values: (string | null)[];
  byDevice: Uint32Array;
}

export async function loadSplit({ db, appId, history }: ReportContext, name: string | null): Promise<Split> {
  const rows = name
    ? await rowsOf<{ value: string; devices: number[] }>(
        db,
        // "offset 0" has each value worked out once and before the join, which then carries no properties.
        `select * from (
           select value, json_agg(number) as devices
           from (select device_id, ${VALUE} collate "C" as value from devices where app_id = $1 offset 0) valued
             join (select device_id, number from history_devices where app_id = $1 offset 0) numbered using (device_id)
           where value is not null group by 1) grouped order by value collate "default"`,
        [appId, name],
      )
    : [];
  const byDevice = new Uint32Array(history.deviceCount);
  for (const [place, { devices }] of rows.entries())
    for (const device of devices) byDevice[device] = place + 1;
  return { name, values: [null, ...rows.map(({ value }) => value)], byDevice };
}
