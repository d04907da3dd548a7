import { texts } from '../../platform/db/binary-arrays';
import { type Tx, rowsOf } from '../../platform/db/database';

/** About 100 MB. */
const MOST_REMEMBERED = 1_500_000;

/** Gives devices their numbers. It remembers them, so it must be thrown away if a transaction that used it fails. */
export class DeviceNumbers {
  private readonly known = new Map<string, number>();
  private erasures = 0;

  async of(
    tx: Tx,
    appId: string,
    { deviceCount, erasures }: { deviceCount: number; erasures: number },
    deviceIds: string[],
  ): Promise<number[]> {
    const { known } = this;
    if (erasures !== this.erasures || known.size > MOST_REMEMBERED) known.clear();
    this.erasures = erasures;
    const unknown = deviceIds.filter((id) => !known.has(id));
    if (unknown.length > 0) {
      // A subquery for each keeps this to look-ups in the index, whatever the planner believes about sizes.
      const [found] = await rowsOf<{ numbers: (number | null)[] }>(
        tx,
        `select json_agg((select number from history_devices where app_id = $1 and device_id = id) order by place) as numbers
         from unnest($2::text[]) with ordinality asked (id, place)`,
        [appId, texts(unknown, String)],
      );
      const added: string[] = [];
      for (const [place, id] of unknown.entries())
        known.set(id, found?.numbers[place] ?? deviceCount + added.push(id) - 1);
      if (added.length > 0)
        await tx.$client.query(
          `with counted as (update history_cursors set device_count = $3::int + cardinality($2::text[]) where app_id = $1)
           insert into history_devices (app_id, device_id, number)
           select $1, id, $3 + place - 1 from unnest($2) with ordinality added (id, place)`,
          [appId, texts(added, String), deviceCount],
        );
    }
    return deviceIds.map((id) => known.get(id) as number);
  }
}
