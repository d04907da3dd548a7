import { once } from 'node:events';
import type { Worker } from 'node:worker_threads';
import { errorCode } from '../../platform/db/errors';
import { Problem, unavailable } from '../../platform/problem';
import { startWorker } from '../../platform/start-worker';
import type { Answer, Question, Readers } from './read-file.worker';

const MOST_RUNNING = 2;
const MOST_WAITING = 20;
const LONGEST_READ_MS = 120_000;
const MOST_HEAP_MB = 1_536;

/** A thread is kept this long for the next file, unless its last was large enough to have left it holding much memory. */
const SPARE_MS = 60_000;
const SMALL_BYTES = 1_000_000;

let running = 0;
const waiting: (() => void)[] = [];

/** Each thread may take a core and a great deal of memory, so they take turns. */
async function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
  if (waiting.length >= MOST_WAITING) throw unavailable('Many files are being read. Try again in a moment.');
  if (running < MOST_RUNNING) running++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    return await work();
  } finally {
    const next = waiting.shift();
    if (next) next();
    else running--;
  }
}

/** A thread takes longer to start than a store list does to read, and a preview reads its file at every correction. */
let spare: { worker: Worker; timer: NodeJS.Timeout } | null = null;

async function takeWorker(): Promise<Worker> {
  const kept = spare;
  spare = null;
  if (!kept) {
    const resourceLimits = { maxOldGenerationSizeMb: MOST_HEAP_MB };
    return startWorker('catalog/imports/read-file', { resourceLimits });
  }
  clearTimeout(kept.timer);
  kept.worker.ref();
  return kept.worker;
}

function keep(worker: Worker): void {
  worker.unref();
  const timer = setTimeout(() => {
    spare = null;
    void worker.terminate();
  }, SPARE_MS);
  spare = { worker, timer: timer.unref() };
}

async function ask<Result>(question: Question): Promise<Answer<Result>> {
  const worker = await takeWorker();
  let isAnswered = false;
  try {
    worker.postMessage(question);
    const [answer] = await once(worker, 'message', { signal: AbortSignal.timeout(LONGEST_READ_MS) });
    isAnswered = true;
    return answer as Answer<Result>;
  } catch (error) {
    if (!['ABORT_ERR', 'ERR_WORKER_OUT_OF_MEMORY'].includes(errorCode(error))) throw error;
    return {
      refusal: 'The file takes too long or too much memory to read. Split it into several.',
      pastLimit: true,
    };
  } finally {
    if (isAnswered && !spare && question.bytes.length <= SMALL_BYTES) keep(worker);
    else await worker.terminate();
  }
}

/** Parses a file in a thread of its own, so that neither a large one nor a malformed one holds up ingest. */
export async function readFile<Reader extends keyof Readers>(
  reader: Reader,
  ...[bytes, options]: Parameters<Readers[Reader]>
): Promise<Awaited<ReturnType<Readers[Reader]>>> {
  const answer = await inTurn(() => ask<Awaited<ReturnType<Readers[Reader]>>>({ reader, bytes, options }));
  if ('refusal' in answer) throw new Problem(answer.pastLimit ? 413 : 400, answer.refusal);
  return answer.result;
}
