import * as z from 'zod';
import { cleanText } from '../../../formats/sheet';
import { type LonLat, lonLatSchema } from '../../../model/fence';
import { SECOND_MS } from '../../../model/time';
import { Problem } from '../../platform/problem';

const TIMEOUT_MS = 15 * SECOND_MS;
const LONGEST_PAUSE_SECONDS = 600;

const part = z.string().transform(cleanText).optional().catch(undefined);
const propertiesSchema = z.object({
  type: part,
  name: part,
  housenumber: part,
  street: part,
  district: part,
  city: part,
  state: part,
  postcode: part,
  country: part,
});
const replySchema = z.object({
  features: z.array(
    z.object({ geometry: z.object({ coordinates: lonLatSchema }), properties: propertiesSchema }),
  ),
});

export type Candidate = z.output<typeof propertiesSchema> & { position: LonLat };

export const NO_GEOCODER =
  'Addresses cannot be looked up here, because that needs a geocoder whose terms allow whole lists. Add latitude and longitude columns, or ask an admin to set PHOTON_URL to a Photon server of your own.';

function failure(cause: string): Problem {
  return new Problem(502, `The geocoder ${cause}. The addresses found so far are kept.`);
}

/** A Photon server that may be asked about whole lists, and whose answers may be kept. It is asked one thing at a time. */
export class Geocoder {
  private queue: Promise<unknown> = Promise.resolve();
  private pausedUntil = 0;
  private refusals = 0;

  private constructor(private readonly url: string) {}

  /** Null without a server, and for Photon's public one, which asks for fair use. */
  static at(url: string | null): Geocoder | null {
    return url && !/(^|\.)komoot\.(io|de)\.?$/.test(new URL(url).hostname) ? new Geocoder(url) : null;
  }

  get secondsToWait(): number {
    return Math.max(0, Math.ceil((this.pausedUntil - Date.now()) / SECOND_MS));
  }

  /** Null while the server wants to be left alone. */
  search(address: string): Promise<Candidate[] | null> {
    const result = this.queue.then(() => (this.secondsToWait > 0 ? null : this.ask(address)));
    this.queue = result.catch(() => undefined);
    return result;
  }

  private async ask(address: string): Promise<Candidate[] | null> {
    // The admin named this server, and it is often on the same network, so the guard on private addresses is not for it.
    const response = await fetch(`${this.url}/api?${new URLSearchParams({ q: address, limit: '5' })}`, {
      headers: { 'user-agent': 'Hereabouts' },
      signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch(() => {
      throw failure('cannot be reached');
    });
    const body: unknown = await response.json().catch(() => null);
    if (response.status === 429 || response.status === 503)
      return this.pause(response.headers.get('retry-after') ?? '');
    this.refusals = 0;
    // One address that it cannot make sense of must not stop the list.
    if (response.status === 400) return [];
    if (!response.ok) throw failure(`answered ${response.status}`);
    const reply = replySchema.safeParse(body);
    if (!reply.success) throw failure('did not answer as Photon does');
    return reply.data.features.map(({ geometry, properties }) => ({
      ...properties,
      position: geometry.coordinates,
    }));
  }

  /** For as long as it asks, or else for twice as long each time. */
  private pause(retryAfter: string): null {
    const asked = /^\d+$/.test(retryAfter)
      ? Number(retryAfter)
      : (Date.parse(retryAfter) - Date.now()) / SECOND_MS;
    const seconds = Math.max(asked || 0, 2 ** this.refusals++);
    this.pausedUntil = Date.now() + Math.min(seconds, LONGEST_PAUSE_SECONDS) * SECOND_MS;
    return null;
  }
}
