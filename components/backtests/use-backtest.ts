import { useCallback, useEffect, useRef, useState } from 'react';
import { ApiError, unreachable } from '@/lib/client/api';
import { useApi } from '@/lib/client/queries';

export type Begin = (call: ReturnType<typeof useApi>, signal: AbortSignal) => Promise<Response>;

export type Progress<Result> =
  | { state: 'running'; done: number }
  | { state: 'done'; result: Result }
  | { state: 'failed'; error: unknown }
  | { state: 'cancelled' };

/** `EventSource` cannot post, so the stream is read here. */
async function readResult<Result>(response: Response, onProgress: (done: number) => void): Promise<Result> {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let read = await reader?.read(); read && !read.done; read = await reader?.read()) {
    const messages = (rest + read.value).split('\n\n');
    rest = messages.pop() ?? '';
    for (const message of messages) {
      const [, event, json = '{}'] = /^event: (\w+)\ndata: (.*)$/s.exec(message) ?? [];
      const data = JSON.parse(json);
      if (event === 'result') return data;
      if (event === 'problem') throw new ApiError(data);
      if (event === 'progress') onProgress(data.done);
    }
  }
  throw unreachable();
}

/** Runs a backtest, and again whenever `begin` changes. Leaving the page or starting another cancels it. */
export function useBacktest<Result>(begin: Begin): {
  progress: Progress<Result>;
  run: () => void;
  cancel: () => void;
} {
  const call = useApi();
  const [progress, setProgress] = useState<Progress<Result>>({ state: 'running', done: 0 });
  const running = useRef<AbortController>(null);
  const run = useCallback(() => {
    running.current?.abort();
    const { signal } = (running.current = new AbortController());
    const show = (next: Progress<Result>): void => void (signal.aborted || setProgress(next));
    show({ state: 'running', done: 0 });
    begin(call, signal)
      .then((response) => readResult<Result>(response, (done) => show({ state: 'running', done })))
      .then((result) => show({ state: 'done', result }))
      .catch((error: unknown) => show({ state: 'failed', error }));
  }, [begin, call]);
  useEffect(() => {
    run();
    return () => running.current?.abort();
  }, [run]);
  function cancel(): void {
    running.current?.abort();
    setProgress({ state: 'cancelled' });
  }
  return { progress, run, cancel };
}
