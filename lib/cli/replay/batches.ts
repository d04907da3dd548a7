import { setTimeout as sleep } from 'node:timers/promises';

const BATCH_SIZE = 1_000;
/** Live views update a few times a second, so sending more often would show nothing more. */
const TICK_MS = 200;
const LONGEST_SLEEP_MS = 60_000;

interface Timed {
  timestamp: number;
}

export function* recordedBatches<Point>(points: Point[]): Generator<Point[]> {
  for (let start = 0; start < points.length; start += BATCH_SIZE)
    yield points.slice(start, start + BATCH_SIZE);
}

/** Moves points that are in time order so that the first is now, and gives out each once its time has come. */
export async function* liveBatches<Point extends Timed>(
  points: Point[],
  speed: number,
): AsyncGenerator<Point[]> {
  const [start, first] = [Date.now(), points[0]?.timestamp ?? 0];
  let due: Point[] = [];
  for (const point of points) {
    const timestamp = start + Math.round((point.timestamp - first) / speed);
    if (due.length > 0 && (timestamp > Date.now() || due.length === BATCH_SIZE)) {
      yield due;
      due = [];
    }
    while (timestamp > Date.now()) {
      await sleep(Math.min(LONGEST_SLEEP_MS, Math.max(TICK_MS, timestamp - Date.now())));
    }
    due.push({ ...point, timestamp });
  }
  yield due;
}
