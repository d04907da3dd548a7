import { execFileSync } from 'node:child_process';

export const percentile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];

export const median = (values: number[]) => percentile(values, 0.5);

export async function repeated(times: number, measure: (index: number) => Promise<number>) {
  const values = [];
  for (let index = 0; index < times; index++) values.push(await measure(index));
  return values;
}

export async function millisecondsOf(work: () => Promise<unknown>) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export const megabytesOf = (server) =>
  Number(execFileSync('ps', ['-o', 'rss=', '-p', String(server.pid())])) / 1_024;

export const whole = (value: number) => Math.round(value).toLocaleString('en');

export function report(measure: string, figure: string) {
  console.log(`${measure.padEnd(76)} ${figure}`);
}

/** The median of some runs beside that of the usual ones. */
export function reportShare(measure: string, runs: number[], usual: number[]) {
  const share = whole((100 * median(runs)) / median(usual));
  report(measure, `${whole(median(runs))} against ${whole(median(usual))}; ${share}%`);
}
