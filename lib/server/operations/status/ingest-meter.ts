import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import type { Facts } from '../../../model/status';
import { SECOND_MS } from '../../../model/time';
import { type Stop, repeat } from '../../platform/jobs';
import type { Ingest } from '../../tracking/ingest/ingest';
import { queuedIn } from '../metrics';

const SAMPLE_MS = 5 * SECOND_MS;
const SAMPLES_IN_A_MINUTE = 12;
const TAKES_POSITIONS = /\/positions$|\/sync$|\/track\//;

interface Sample {
  at: number;
  stored: number;
  refused: number;
}

/** What this server took in over the last minute, from the counters behind its metrics. */
export class IngestMeter {
  readonly stop: Stop;
  private samples: Sample[] = [];

  constructor(
    private readonly ingest: Ingest,
    private readonly registry: Registry,
    log: Logger,
  ) {
    this.stop = repeat(log, 'ingest rate', SAMPLE_MS, async () => {
      this.samples = [...this.samples.slice(-SAMPLES_IN_A_MINUTE), await this.sample()];
    }).stop;
  }

  async read(): Promise<Facts<'ingest'>> {
    const now = await this.sample();
    const [then = now] = this.samples;
    return {
      observationsPerSecond: ((now.stored - then.stored) * SECOND_MS) / Math.max(SECOND_MS, now.at - then.at),
      queued: queuedIn(this.ingest),
      refusedRequests: now.refused - then.refused,
    };
  }

  private async sample(): Promise<Sample> {
    const answered = await this.registry.getSingleMetric('hereabouts_http_requests_total')?.get();
    const refused = (answered?.values ?? [])
      .filter(({ labels }) => labels.status === 503 && TAKES_POSITIONS.test(`${labels.route}`))
      .reduce((sum, { value }) => sum + value, 0);
    return { at: performance.now(), stored: this.ingest.observationCount, refused };
  }
}
