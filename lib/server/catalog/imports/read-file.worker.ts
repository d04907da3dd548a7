import { parentPort, workerData } from 'node:worker_threads';
import { readBeacons } from '../../../formats/beacons';
import { type DeviceReadOptions, readDevices } from '../../../formats/devices/read-devices';
import { FileError } from '../../../formats/file-error';
import { planAtLevel, readPlan } from '../../../formats/plan';
import { readZones } from '../../../formats/zones/read-zones';
import type { BeaconImportOptions, ZoneImportOptions } from '../../../model/import';
import { packDrafts } from './packed-drafts';

const READERS = {
  zones: async (bytes: Uint8Array, options: ZoneImportOptions) => packDrafts(await readZones(bytes, options)),
  beacons: async (bytes: Uint8Array, options: BeaconImportOptions) =>
    packDrafts(await readBeacons(bytes, options)),
  devices: async (bytes: Uint8Array, options: DeviceReadOptions) =>
    packDrafts(await readDevices(bytes, options)),
  plan: readPlan,
  planAtLevel,
};
export type Readers = typeof READERS;

export type Answer<Result> = { result: Result } | { refusal: string; pastLimit: boolean };

const { reader, bytes, options } = workerData as { reader: keyof Readers; bytes: Uint8Array; options: never };
const answer = (message: Answer<unknown>): void => parentPort?.postMessage(message);
try {
  answer({ result: await READERS[reader](bytes, options) });
} catch (error) {
  if (error instanceof FileError) answer({ refusal: error.message, pastLimit: error.pastLimit });
  else if (error instanceof RangeError)
    answer({ refusal: 'The file is nested too deeply to read.', pastLimit: false });
  else throw error;
}
