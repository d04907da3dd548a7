import { setImmediate } from 'node:timers/promises';
import { openEventStream } from '../http/event-stream';
import { Problem } from '../http/problem';
import type { Access, Call } from '../http/route';
import { perServer } from '../services';

/** The longest that a backtest keeps ingest waiting. */
const SLICE_MS = 5;
const PROGRESS_EVERY_MS = 150;
const MOST_AT_ONCE = 4;

/** How a backtest shares the thread, says how far it is, and learns that nobody waits for it any more. */
export interface Job {
  /** Whether its turn is up. Cheap enough to ask for every row. */
  isDue(): boolean;
  /** Lets other work run, and throws if it was cancelled. `done` is from 0 to 1. */
  pause(done: number): Promise<void>;
}

type JobCall = Pick<Call, 'services' | 'appId' | 'http'>;
type Work<Result> = (job: Job) => Promise<Result>;

const runningOn = perServer(() => ({ count: 0 }));

/** Closing the connection cancels it. */
export async function runJob<Result>(
  { services, http }: JobCall,
  work: Work<Result>,
  onProgress?: (done: number) => void,
): Promise<Result> {
  const running = runningOn(services);
  if (running.count >= MOST_AT_ONCE)
    throw new Problem(429, `${MOST_AT_ONCE} backtests are running already. Try again when one has ended.`, {
      retryAfterSeconds: 5,
    });
  let [sliceStart, reportedAt] = [performance.now(), 0];
  const job: Job = {
    isDue: () => performance.now() - sliceStart >= SLICE_MS,
    async pause(done) {
      if (sliceStart - reportedAt >= PROGRESS_EVERY_MS) {
        reportedAt = sliceStart;
        onProgress?.(done);
      }
      await setImmediate();
      if (http.env.outgoing.destroyed || http.env.outgoing.writableEnded || services.stopping.aborted)
        throw new Problem(503, 'The backtest was stopped before it ended.', { retryAfterSeconds: 1 });
      sliceStart = performance.now();
    },
  };
  running.count++;
  return work(job).finally(() => running.count--);
}

/** Answers with `progress` events, then one `result` or `problem`. */
export function streamJob(call: JobCall, access: Access, work: Work<unknown>): Response {
  return openEventStream(call, access, (stream) => {
    const send = (event: string, data: unknown): void => stream.send(event, JSON.stringify(data));
    void runJob(call, work, (done) => send('progress', { done }))
      .then((result) => send('result', result))
      .catch((err: unknown) => {
        if (!(err instanceof Problem)) call.services.log.error({ err }, 'A backtest failed');
        const { status, message } =
          err instanceof Problem ? err : new Problem(500, 'The backtest failed. Try again.');
        send('problem', { status, detail: message });
      })
      .finally(() => call.http.env.outgoing.end());
  });
}
