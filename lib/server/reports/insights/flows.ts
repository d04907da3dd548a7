import { setImmediate } from 'node:timers/promises';
import type { ZoneReport } from '../../../model/insights';
import { GrowingColumn, orderBy } from '../history/columns';
import type { History } from '../history/history';

/** The moves of a period, into and out of the wanted zones. */
export class Flows {
  private readonly from = new GrowingColumn();
  private readonly to = new GrowingColumn();
  private readonly devices = new GrowingColumn();

  constructor(
    private readonly history: History,
    /** By zone id, 1 if the report is about it. */
    private readonly wanted: Uint8Array,
  ) {}

  /** Takes them as a `Summary` holds them. */
  add(moves: Uint32Array): void {
    const [{ wanted }, { numbers }] = [this, this.history.zones];
    for (let at = 0; at < moves.length; at += 3) {
      const from = moves[at] as number;
      const to = moves[at + 1] as number;
      if (!wanted[from] && !wanted[to]) continue;
      this.from.push(numbers[from] as number);
      this.to.push(numbers[to] as number);
      this.devices.push(moves[at + 2] as number);
    }
  }

  /** Most moves first, and then by the zones' ids. */
  async largest(most = Infinity): Promise<ZoneReport['flows']> {
    const [from, to, devices] = [this.from.finish(), this.to.finish(), this.devices.finish()];
    const order = orderBy(from, to);
    await setImmediate();
    // Each pair of zones is now one run of `order`. There may be millions, so they too are kept in columns.
    const [firsts, shortfalls] = [new GrowingColumn(), new GrowingColumn()];
    for (let first = 0, end = 0; first < order.length; first = end) {
      const row = order[first] as number;
      while (
        end < order.length &&
        to[order[end] as number] === to[row] &&
        from[order[end] as number] === from[row]
      )
        end++;
      firsts.push(first);
      shortfalls.push(order.length - (end - first));
    }
    const [starts, shortBy] = [firsts.finish(), shortfalls.finish()];
    const lastPair = new Int32Array(this.history.deviceCount).fill(-1);
    return Array.from(orderBy(shortBy).subarray(0, most), (pair) => {
      const [first, moves] = [starts[pair] as number, order.length - (shortBy[pair] as number)];
      let movers = 0;
      for (const row of order.subarray(first, first + moves)) {
        movers += Number(lastPair[devices[row] as number] !== pair);
        lastPair[devices[row] as number] = pair;
      }
      const row = order[first] as number;
      const [left, entered] = [
        this.history.named(from[row] as number),
        this.history.named(to[row] as number),
      ];
      return {
        fromZoneId: left.zoneId,
        fromName: left.name,
        toZoneId: entered.zoneId,
        toName: entered.name,
        moves,
        devices: movers,
      };
    });
  }
}
