import type { RuleZone } from '../../../engine/rule-zone';
import { compareIds } from '../../../engine/rules';
import type { Device } from '../../../engine/state';
import type { LonLat } from '../../../model/fence';
import type { DeviceRules } from '../../../model/sdk';
import { ENGINE_LEVEL } from '../../../model/vocabulary';
import { hashToken } from '../../access/secrets';
import type { RuleSet } from '../../catalog/rule-sets';
import { zoneStore } from '../../catalog/zones/store';
import type { Db } from '../../platform/db/database';
import { rulesAround, zoneForDevice } from './device-rules';
import { type DownloadArea, GRIDS, areaAround, cellOf, fitsGrid } from './download-area';

/** For one version of an app's rules. Each is some 10 kB for its zones, and its campaigns' text. */
const MOST_CELLS = 2_000;

/** What of a device decides its download. */
export interface Asker {
  at: LonLat | null;
  zoneIds: string[];
  /** The campaigns that it has a history with. */
  campaignIds: Set<string>;
}

export function askerOf({ fix, memory: { visits, history } }: Device): Asker {
  return {
    at: fix && [fix.lon, fix.lat],
    zoneIds: visits.map(({ zoneId }) => zoneId),
    campaignIds: new Set(Object.keys({ ...history?.fired, ...history?.counted })),
  };
}

/** What every phone in one cell is given. */
interface Shared {
  zoneTexts: string[];
  /** The fields of the JSON object but `zones` and `groups`, without its braces. */
  rest: string;
  groups: DeviceRules['groups'];
  digest: string;
}

interface Cell extends DownloadArea {
  byEngine: Map<number, Promise<Shared>>;
}

/** A zone that an edit leaves alone stays the same object, so its text is made once. */
const zoneTexts = new WeakMap<RuleZone, { text: string; digest: string }>();
const cellsOf = new WeakMap<RuleSet, Map<string, Cell>>();

function cellFor(ruleSet: RuleSet, at: LonLat | null): Cell {
  const cells = cellsOf.get(ruleSet) ?? new Map<string, Cell>();
  cellsOf.set(ruleSet, cells);
  for (let level = 0; ; level++) {
    const grid = GRIDS[level] as number;
    const center = at && cellOf(at, grid);
    const key = String(center);
    const cell = cells.get(key) ?? { ...areaAround(ruleSet.rules, center), byEngine: new Map() };
    // To the end of the map, so that the first is the one used longest ago.
    cells.delete(key);
    cells.set(key, cell);
    if (cells.size > MOST_CELLS) cells.delete(cells.keys().next().value as string);
    if (!center || fitsGrid(cell, grid)) return cell;
  }
}

async function share(db: Db, ruleSet: RuleSet, area: DownloadArea, engine: number): Promise<Shared> {
  const zones = area.zones.toSorted((a, b) => compareIds(a.id, b.id));
  const unknown = zones.flatMap((zone) => (zoneTexts.has(zone) ? [] : zone.id));
  for (const stored of unknown.length > 0 ? await zoneStore.findByIds(db, ruleSet.app.id, unknown) : []) {
    const text = JSON.stringify(zoneForDevice(stored));
    zoneTexts.set(ruleSet.rules.zones.get(stored.id) as RuleZone, {
      text,
      digest: hashToken(text).slice(0, 16),
    });
  }
  const texts = zones.flatMap((zone) => zoneTexts.get(zone) ?? []);
  const { groups, ...fields } = rulesAround(ruleSet, area, engine);
  const rest = JSON.stringify(fields).slice(1, -1);
  const digest = hashToken(rest + texts.map((zone) => zone.digest).join());
  return { zoneTexts: texts.map(({ text }) => text), rest, groups, digest };
}

/** A device's rules. Learning that they have not changed costs no query, and none of the text is put together. */
export async function downloadFor(
  db: Db,
  ruleSet: RuleSet,
  { at, zoneIds, campaignIds }: Asker,
  engine: number,
): Promise<{ etag: string; text(): string }> {
  const { rules } = ruleSet;
  let cell = cellFor(ruleSet, at);
  const alsoInside = zoneIds
    .flatMap((id) => rules.zones.get(id) ?? [])
    .filter((zone) => !cell.zones.includes(zone));
  if (alsoInside.length > 0) cell = { ...cell, zones: [...cell.zones, ...alsoInside], byEngine: new Map() };
  const [{ byEngine }, level] = [cell, Math.min(engine, ENGINE_LEVEL)];
  const sharing = byEngine.get(level) ?? share(db, ruleSet, cell, level);
  byEngine.set(level, sharing);
  const { zoneTexts, rest, groups, digest } = await sharing.catch((error: unknown) => {
    byEngine.delete(level);
    throw error;
  });
  const known = groups.map(([name, ids]) => [
    name,
    ids.filter((id) => rules.campaigns.has(id) || campaignIds.has(id)),
  ]);
  const own = JSON.stringify(known);
  return {
    etag: `"${hashToken(digest + own).slice(0, 32)}"`,
    text: () => `{${rest},"groups":${own},"zones":[${zoneTexts.join()}]}`,
  };
}
