import { BUCKET_MS, type Tally } from './tallies';

type Sample = [labels: Record<string, string | number>, value: number, suffix?: string];

/** One metric in Prometheus's text format. */
export function metric(name: string, type: string, help: string, samples: number | Sample[]): string {
  const all: Sample[] = typeof samples === 'number' ? [[{}, samples]] : samples;
  const lines = all.map(([labels, value, suffix = '']) => {
    const pairs = Object.entries(labels).map(([label, text]) => `${label}=${JSON.stringify(String(text))}`);
    return `${name}${suffix}${pairs.length > 0 ? `{${pairs.join()}}` : ''} ${value}\n`;
  });
  return `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${lines.join('')}`;
}

export function requestMetrics(tallies: Map<string, Tally>): string[] {
  const used = [...tallies].filter(([, tally]) => tally.byStatus.size > 0);
  const counts = used.flatMap(([route, { byStatus }]) =>
    [...byStatus].map(([status, count]): Sample => [{ route, status }, count]),
  );
  const durations = used.flatMap(([route, { buckets, totalMs }]): Sample[] => {
    let soFar = 0;
    const upTo = [...buckets].map((count, index): Sample => {
      const ms = BUCKET_MS[index];
      return [{ route, le: ms ? ms / 1_000 : '+Inf' }, (soFar += count), '_bucket'];
    });
    return [...upTo, [{ route }, totalMs / 1_000, '_sum'], [{ route }, soFar, '_count']];
  });
  return [
    metric('hereabouts_http_requests_total', 'counter', 'Requests answered.', counts),
    metric('hereabouts_http_request_duration_seconds', 'histogram', 'Time until the reply began.', durations),
  ];
}
