import type { WebAddress } from '../../../../model/push';
import type { PushContent } from '../../../../model/push-content';
import { webPayload } from '../../../../model/push-payloads';
import type { Outbound, OutboundReply } from '../../../platform/outbound';
import { digestOf, secondsToLive } from './lifetime';
import { at, parseReply } from './read-json';
import {
  ACCEPTED,
  type PushResult,
  SHORT_WAIT_MS,
  TOO_LARGE,
  badCredentials,
  inBrackets,
  refused,
  retry,
  waitAskedMs,
} from './result';
import { TokenCache } from './token-cache';
import { type VapidKeys, signVapid } from './vapid';
import { encryptFor, isBrowserKey } from './web-encryption';

function resultOf(reply: OutboundReply): PushResult {
  const { status } = reply;
  if (status >= 200 && status < 300) return ACCEPTED;
  if (status === 404 || status === 410)
    return { type: 'gone', reason: 'The browser is no longer subscribed to notifications' };
  const code = at(parseReply(reply.text), 'reason');
  const said = (words: string): string => `The browser’s push service ${words}${inBrackets(code, status)}`;
  if (code === 'VapidPkHashMismatch') return refused('The browser subscribed with another app’s key');
  if (status === 429 || status === 406)
    return retry(said('asked us to slow down'), waitAskedMs(reply, SHORT_WAIT_MS), false);
  if (status >= 500) return retry(said('is not available'), waitAskedMs(reply, SHORT_WAIT_MS), true);
  if (status === 401 || status === 403) return badCredentials(said('did not accept this app’s key'));
  return status === 413 ? TOO_LARGE : refused(said('refused the message'));
}

/** A push as the service takes it, before encryption. */
export interface WebMessage {
  payload: string;
  ttlSeconds: number;
  /** Letters and digits alone, which is all that Mozilla takes. */
  topic: string;
}

export class WebPush {
  private readonly tokens = new TokenCache();

  constructor(
    private readonly outbound: Outbound,
    private readonly contact: string,
  ) {}

  async send(
    vapid: VapidKeys,
    address: WebAddress,
    content: PushContent,
    signal: AbortSignal,
  ): Promise<PushResult> {
    if (content.type === 'sync') return refused('A browser cannot be sent a push that shows nothing');
    const payload = webPayload(content);
    if (payload === null) return TOO_LARGE;
    const message = { payload, ttlSeconds: secondsToLive(content), topic: digestOf(content.id) };
    return this.post(vapid, address, message, signal);
  }

  async post(
    vapid: VapidKeys,
    { endpoint, keys }: WebAddress,
    { payload, ttlSeconds, topic }: WebMessage,
    signal: AbortSignal,
  ): Promise<PushResult> {
    const refusal = this.outbound.secureRefusalOf(endpoint);
    if (refusal) return refused(refusal);
    let body: Buffer;
    try {
      body = encryptFor(keys, payload);
    } catch (error) {
      if (isBrowserKey(keys.p256dh)) throw error;
      return { type: 'gone', reason: 'The browser’s subscription has a damaged key' };
    }
    const { origin } = new URL(endpoint);
    const headers = {
      authorization: await this.tokens.get(`${vapid.publicKey} ${origin}`, () =>
        signVapid(vapid, origin, this.contact),
      ),
      'content-encoding': 'aes128gcm',
      'content-type': 'application/octet-stream',
      ttl: String(ttlSeconds),
      urgency: 'high',
      topic,
    };
    return resultOf(await this.outbound.send({ url: endpoint, method: 'POST', headers, body, signal }));
  }
}
