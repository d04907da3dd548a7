import { type DeviceRecord, setWhereabouts } from '../storage/record';

const FIELDS = 11;

const given = (value: number | undefined): number | undefined => (Number.isNaN(value) ? undefined : value);

/** Where some devices were before a turn. It is taken for every fix and seldom used, so it is one flat array. */
export class Snapshot {
  private readonly values: Float64Array;

  constructor(private readonly records: DeviceRecord[]) {
    const values = (this.values = new Float64Array(FIELDS * records.length));
    let at = 0;
    for (const { newest, arrivedAt, heardAt, paceMs, fix } of records) {
      values[at++] = newest;
      values[at++] = arrivedAt;
      values[at++] = heardAt;
      values[at++] = paceMs ?? NaN;
      values[at++] = fix?.time ?? NaN;
      values[at++] = fix?.lon ?? NaN;
      values[at++] = fix?.lat ?? NaN;
      values[at++] = fix?.accuracy ?? NaN;
      values[at++] = fix?.speed ?? NaN;
      values[at++] = fix?.battery ?? NaN;
      values[at++] = fix?.floor ?? NaN;
    }
  }

  /** Puts the devices back there. The rest of each has to be read again. */
  restore(): void {
    for (const [index, record] of this.records.entries()) {
      const own = Array.from(this.values.subarray(FIELDS * index, FIELDS * (index + 1)), given);
      const [
        newest = -1,
        arrivedAt = 0,
        heardAt = 0,
        paceMs = null,
        time,
        lon = 0,
        lat = 0,
        accuracy = 0,
        ...rest
      ] = own;
      const [speed, battery, floor] = rest;
      const fix = time === undefined ? null : { time, lon, lat, accuracy, speed, battery, floor };
      setWhereabouts(record, { newest, arrivedAt, heardAt, paceMs, fix });
      record.isOutdated = true;
    }
  }
}
