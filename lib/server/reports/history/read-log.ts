import type { DecisionDetail } from '../../../model/decision';
import type { Tx } from '../../platform/db/database';
import { epochMs } from '../../schema/fragments';
import { eachShortRow } from './copy-out';
import { RANK_BITS, type Rows, rowsFrom } from './rows';
import { CROSS, ENTER, EXIT, INSTANT_EXIT, MOVEMENTS, decisionAmount, packStart } from './sources';

export interface Pack {
  source: number;
  rows: Rows;
}

type Draft = Record<Exclude<keyof Rows, 'start'>, number[]> & { start: number };

/** Sorts rows of the log into packs. */
export class Batch {
  /** The devices met, each with its place in that order, which stands in for its number until that is known. */
  readonly devices = new Map<string, number>();
  private readonly drafts = new Map<number, Map<number, Draft>>();
  private readonly latest = new Map<number, Draft>();
  private row = { id: 0, time: 0, zone: 0, device: 0 };

  /** From the four fields with which both queries begin. */
  begin(bytes: Buffer, starts: number[]): void {
    const deviceId = bytes.toString('utf8', starts[3], (starts[4] as number) - 4);
    let device = this.devices.get(deviceId);
    if (device === undefined) this.devices.set(deviceId, (device = this.devices.size));
    const { row } = this;
    row.id = bytes.readDoubleBE(starts[0]);
    row.time = bytes.readDoubleBE(starts[1]);
    row.zone = bytes.readUInt32BE(starts[2]);
    row.device = device;
  }

  add(source: number, rank: number, amount: number): void {
    const { id, time, zone, device } = this.row;
    const start = packStart(source, time);
    let draft = this.latest.get(source);
    if (draft?.start !== start) this.latest.set(source, (draft = this.draftOf(source, start)));
    draft.keys.push(((time - start) << RANK_BITS) | rank);
    draft.zones.push(zone);
    draft.devices.push(device);
    draft.amounts.push(amount);
    draft.ids.push(id);
  }

  /** `numbers` are those of `devices`, in order. */
  finish(numbers: number[]): Pack[] {
    return [...this.drafts].flatMap(([source, byStart]) =>
      [...byStart.values()].map((draft) => {
        draft.devices = draft.devices.map((place) => numbers[place] as number);
        return { source, rows: rowsFrom(draft.start, (name) => new Float64Array(draft[name])) };
      }),
    );
  }

  private draftOf(source: number, start: number): Draft {
    const byStart = this.drafts.get(source) ?? new Map<number, Draft>();
    const draft = byStart.get(start) ?? { start, keys: [], zones: [], devices: [], amounts: [], ids: [] };
    this.drafts.set(source, byStart.set(start, draft));
    return draft;
  }
}

const COMMON = `id::float8, ${epochMs('at')}, zone_id::int, device_id`;

/** The order keeps the planner on the primary key, whatever it believes about sizes. */
const between = (appId: string, after: number, last: number): string =>
  `app_id = ${Number(appId)} and id > ${after} and id <= ${last} order by id`;

export async function readEvents(tx: Tx, appId: string, after: number, last: number): Promise<Batch> {
  const batch = new Batch();
  const select = `select ${COMMON}, coalesce(dwell_ms, 0), case when type = 'enter' then ${ENTER}
      when type = 'cross' then ${CROSS} when dwell_ms > 0 then ${EXIT} else ${INSTANT_EXIT} end
    from events where type <> 'dwell' and ${between(appId, after, last)}`;
  await eachShortRow(tx, select, (bytes, starts) => {
    batch.begin(bytes, starts);
    batch.add(MOVEMENTS, bytes.readInt32BE(starts[5]), bytes.readDoubleBE(starts[4]));
  });
  return batch;
}

/** Where the first value of an array lies: after the array's header, and its own length. */
const FIRST_VALUE = 24;

export async function readDecisions(tx: Tx, appId: string, after: number, last: number): Promise<Batch> {
  const batch = new Batch();
  const select = `select ${COMMON}, campaign_ids, outcomes, case when details::text like '%"variant"%' then details end
    from decisions where ${between(appId, after, last)}`;
  await eachShortRow(tx, select, (bytes, starts) => {
    batch.begin(bytes, starts);
    const [ids, outcomes, json, end] = starts.slice(4) as [number, number, number, number];
    const details =
      end - 4 > json
        ? (JSON.parse(bytes.toString('utf8', json, end - 4)) as (DecisionDetail | null)[])
        : null;
    for (let place = 0; ids + FIRST_VALUE + 8 * place < outcomes - 4; place++) {
      const outcome = bytes.readInt16BE(outcomes + FIRST_VALUE + 6 * place);
      const amount = decisionAmount(outcome, details?.[place]?.variant ?? 0);
      batch.add(bytes.readInt32BE(ids + FIRST_VALUE + 8 * place), 0, amount);
    }
  });
  return batch;
}
