import { setTimeout as sleep } from 'node:timers/promises';
import type { TrackPoint } from '../../formats/tracks/read-tracks';
import type { ProblemBody } from '../../model/common';
import { StartupError } from '../../server/platform/startup-error';
import type { Target } from './target';

const GIVE_UP_MS = 120_000;
const REQUEST_TIMEOUT_MS = 60_000;
const TRY_AGAIN = [429, 502, 503, 504];

interface Receipt {
  accepted: number;
  rejected: { index: number; reason: string }[];
}

/** Sends one batch, waiting out a busy or restarting server. That is safe, because a repeat changes nothing. */
export async function sendBatch(
  { url, appId, key }: Target,
  positions: TrackPoint[],
  onWait: (message: string) => void,
): Promise<Receipt> {
  const deadline = Date.now() + GIVE_UP_MS;
  for (let attempt = 0; ; attempt++) {
    const response = await fetch(`${url}/api/v1/apps/${encodeURIComponent(appId)}/positions`, {
      method: 'POST',
      headers: { authorization: `Bearer ${key}`, 'content-type': 'application/json' },
      body: JSON.stringify({ positions }),
      signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS),
    }).catch(() => null);
    const body: unknown = await response?.json().catch(() => null);
    if (response?.ok && body) return body as Receipt;

    const detail = (body as ProblemBody | undefined)?.detail ?? `status ${response?.status}`;
    const cause = response ? `The server refused the positions: ${detail}` : `${url} does not answer.`;
    if ((response && !TRY_AGAIN.includes(response.status)) || Date.now() > deadline)
      throw new StartupError(cause);
    if (attempt === 0) onWait(`${response ? 'The server is busy.' : cause} Trying again…`);
    const askedMs = Number(response?.headers.get('retry-after')) * 1_000;
    await sleep(Math.min(askedMs || 250 * 2 ** attempt, 15_000));
  }
}
