import { parentPort } from 'node:worker_threads';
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

export interface Question {
  reader: keyof Readers;
  bytes: Uint8Array;
  options: unknown;
}

async function answer({ reader, bytes, options }: Question): Promise<Answer<unknown>> {
  try {
    return { result: await READERS[reader](bytes, options as never) };
  } catch (error) {
    if (error instanceof FileError) return { refusal: error.message, pastLimit: error.pastLimit };
    if (error instanceof RangeError)
      return { refusal: 'The file is nested too deeply to read.', pastLimit: false };
    throw error;
  }
}

// Any other error ends the thread, and reaches whoever asked.
parentPort?.on(
  'message',
  (question: Question) => void answer(question).then((given) => parentPort?.postMessage(given)),
);
