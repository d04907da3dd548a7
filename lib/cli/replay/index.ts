import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { Findings } from '../../formats/findings';
import { TRACK_COLUMNS } from '../../formats/tracks/columns';
import { type TrackOptions, type Tracks, readTracks } from '../../formats/tracks/read-tracks';
import { timeZoneSchema } from '../../model/common';
import type { RejectedRow } from '../../model/import';
import { StartupError } from '../../server/platform/startup-error';
import { liveBatches, recordedBatches } from './batches';
import { Progress } from './progress';
import { sendBatch } from './send';
import { type TargetOptions, findTarget } from './target';

interface ReplayOptions extends TargetOptions, Pick<TrackOptions, 'timeZone' | 'dateOrder' | 'encoding'> {
  now?: boolean;
  speed?: number;
  device?: string;
  column?: Record<string, string>;
  json?: boolean;
}

async function readFileOfTracks(file: string, options: ReplayOptions): Promise<Tracks> {
  const unknown = Object.keys(options.column ?? {}).find((meaning) => !TRACK_COLUMNS.includes(meaning));
  if (unknown) throw new StartupError(`--column takes one of ${TRACK_COLUMNS.join(', ')}, not "${unknown}".`);
  if (options.timeZone && !timeZoneSchema.safeParse(options.timeZone).success) {
    throw new StartupError(`--time-zone must be a name such as Europe/London, not "${options.timeZone}".`);
  }
  const bytes = await readFile(file).catch((error: NodeJS.ErrnoException) => {
    throw new StartupError(
      error.code === 'ENOENT' ? `There is no file ${file}.` : `Cannot read ${file} (${error.code}).`,
    );
  });
  return readTracks(bytes, {
    ...options,
    deviceId: options.device ?? path.parse(file).name,
    mapping: options.column,
  });
}

function printRejections(rejected: RejectedRow[]): void {
  const byReason = new Findings();
  for (const { row, reason } of rejected) byReason.note(row, `Rejected: ${reason.replace(/\.$/, '')}`);
  for (const line of byReason.warnings) console.error(line);
}

function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

export async function replay(file: string, options: ReplayOptions): Promise<void> {
  const { points, rejected, warnings } = await readFileOfTracks(file, options);
  for (const warning of warnings) console.error(warning);
  printRejections(rejected);
  if (points.length === 0) throw new StartupError(`${file} has no usable positions.`);
  const target = await findTarget(options);

  const devices = new Set(points.map((point) => point.deviceId)).size;
  const speed = options.speed ?? (options.now ? 1 : undefined);
  const spanMs = (points.at(-1)?.timestamp ?? 0) - (points[0]?.timestamp ?? 0);
  const pace = speed
    ? `from now, over about ${count(Math.ceil(spanMs / speed / 60_000), 'minute')}`
    : 'with their recorded times';
  console.error(`Sending ${count(points.length, 'position')} of ${count(devices, 'device')} ${pace}.`);

  const progress = new Progress(points.length);
  const refused: RejectedRow[] = [];
  let [sent, accepted] = [0, 0];
  try {
    for await (const batch of speed ? liveBatches(points, speed) : recordedBatches(points)) {
      const positions = batch.map(({ row, ...position }) => position);
      const receipt = await sendBatch(target, positions, (message) => progress.interrupt(message));
      accepted += receipt.accepted;
      for (const { index, reason } of receipt.rejected) refused.push({ row: batch[index]?.row ?? 0, reason });
      progress.show((sent += batch.length));
    }
  } finally {
    progress.interrupt();
  }

  printRejections(refused);
  const result = { accepted, devices, rejected: [...rejected, ...refused], warnings };
  const summary = `${count(accepted, 'position')} accepted, ${result.rejected.length.toLocaleString('en')} rejected.`;
  console.log(options.json ? JSON.stringify(result) : summary);
  if (refused.length === points.length) process.exitCode = 1;
}
