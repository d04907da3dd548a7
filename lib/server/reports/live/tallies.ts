import type { TallyRow } from '../../../model/live';
import { SECOND_MS } from '../../../model/time';
import { type Census, EMPTY_ZONE } from '../../tracking/occupancy/census';
import type { Flow } from './count-queries';

/** Every zone's numbers, and which of them readers have yet to be told. */
export class Tallies {
  private readonly rows = new Map<string, TallyRow>();
  private readonly changed = new Set<TallyRow>();

  add([zoneId, entries, exits, leftToRight, rightToLeft]: Flow | [...Flow, number], net = 0): void {
    const row = this.rowOf(zoneId);
    row[1] += net;
    if (row[1] === 0) row[2] = 0;
    row[3] += entries;
    row[4] += exits;
    row[5] += leftToRight;
    row[6] += rightToLeft;
    this.changed.add(row);
  }

  setInside(zones: Census['zones']): void {
    for (const zoneId of zones.keys()) this.rowOf(zoneId);
    for (const row of this.rows.values()) {
      const { count, averageDwellMs } = zones.get(row[0]) ?? EMPTY_ZONE;
      const averageDwellSeconds = Math.round(averageDwellMs / SECOND_MS);
      if (row[1] !== count || row[2] !== averageDwellSeconds) this.changed.add(row);
      [row[1], row[2]] = [count, averageDwellSeconds];
    }
  }

  clearFlows(): void {
    for (const row of this.rows.values()) this.changed.add(row.fill(0, 3));
  }

  all(): TallyRow[] {
    return [...this.rows.values()].filter((row) => row.some((value, index) => index > 0 && value !== 0));
  }

  takeChanged(): TallyRow[] {
    const rows = [...this.changed];
    this.changed.clear();
    return rows;
  }

  private rowOf(zoneId: string): TallyRow {
    const row = this.rows.get(zoneId) ?? [zoneId, 0, 0, 0, 0, 0, 0];
    this.rows.set(zoneId, row);
    return row;
  }
}
