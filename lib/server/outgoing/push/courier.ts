import { setTimeout as sleep } from 'node:timers/promises';
import { toDeliveries } from '../../../engine/campaigns/deliveries';
import type { Delivery } from '../../../model/action';
import { type PushAddress, type PushType, pushTypeSchema } from '../../../model/push';
import type { PushContent, PushedMessage } from '../../../model/push-content';
import { MINUTE_MS, SECOND_MS } from '../../../model/time';
import { NO_CAMPAIGN, NO_ZONE } from '../../../model/vocabulary';
import { type Db, rowsOf } from '../../platform/db/database';
import { type LedgerRow, findMessagesById } from '../../tracking/ledger/ledger-sql';
import { type Progress, recordProgress } from '../../tracking/ledger/progress';
import { nextWaitMs } from '../outbox/attempt';
import type { Attempted, Channel, Claimed, Courier, Sent } from '../outbox/courier';
import { type Outgoing, enqueue } from '../outbox/enqueue';
import type { PushSender } from './sender';
import type { PushResult } from './services/result';

const CALLS_AT_ONCE: Record<PushType, number> = { web: 128, fcm: 128, apns: 128, expo: 6 };
/** Each of the six calls takes a second over this many, which keeps to the 600 a second that Expo allows. */
const EXPO_BATCH = 100;
const RECEIPTS = 'push:expo receipts';
/** Expo knows by then what Apple and Google said. */
const RECEIPT_WAIT_MS = 15 * MINUTE_MS;
export const NOTHING_TO_DO: Sent = { next: 'done', status: null, detail: '' };

interface Needs {
  db: Db;
  pushSender: PushSender;
}

/** What the outbox holds for a push or a receipt: which message, and Expo's ticket for it. */
type Queued = { id?: string; ticket?: string };

export function toSent(result: PushResult): Sent {
  if (result.type === 'accepted') return NOTHING_TO_DO;
  if (result.type !== 'retry') return { next: 'give_up', status: null, detail: result.reason };
  return {
    next: 'retry',
    status: null,
    detail: result.reason,
    retryAfterMs: result.afterMs,
    isDown: result.isServiceDown,
  };
}

function contentOf({ id, campaignId, zoneId, at, actions }: LedgerRow): PushedMessage {
  const envelope = {
    id,
    deviceId: '',
    campaignId: campaignId ?? NO_CAMPAIGN,
    kind: 'notification',
    zoneId: zoneId && zoneId !== NO_ZONE ? zoneId : undefined,
  } as const;
  const [{ timestamp, expiresAt }] = toDeliveries(envelope, +at, actions) as [Delivery];
  return {
    type: 'message',
    id,
    campaignId: envelope.campaignId,
    zoneId: envelope.zoneId,
    timestamp,
    expiresAt,
    actions,
  };
}

/** A message that the device has, or that has ended, needs no push. */
function isWanted(message: LedgerRow, { expiresAt }: PushedMessage, withdrawn: Set<string>): boolean {
  const isExpired = expiresAt !== undefined && Date.parse(expiresAt) <= Date.now();
  const isWithdrawn = message.source === 'campaign' && withdrawn.has(message.campaignId ?? '');
  return (
    (message.state === 'waiting' || (message.state === 'handed_over' && message.channel === 'reply')) &&
    !isExpired &&
    !isWithdrawn
  );
}

/** Writes what the service said into the ledger, and forgets the addresses that it called dead. */
async function record(
  db: Db,
  appId: string,
  channel: PushType,
  results: Map<Claimed, Attempted>,
  answers: Map<Claimed, PushResult>,
  sentTo: Map<string, PushAddress>,
): Promise<void> {
  const [progress, receipts, dead]: [Progress[], Outgoing[], object[]] = [[], [], []];
  for (const [message, result] of results) {
    const [answer, deviceId, { id, ticket }] = [
      answers.get(message),
      message.deviceId ?? '',
      message.payload as Queued,
    ];
    if (answer?.type === 'gone') dead.push({ device: deviceId, sent: sentTo.get(deviceId) });
    if (!id || (result.next === 'done' && (!answer || ticket))) continue;
    const isOver = nextWaitMs(message, result) === null;
    if (answer?.type === 'accepted') progress.push({ deviceId, id, channel, state: 'handed_over' });
    else if (isOver && (answer || !ticket))
      progress.push({ deviceId, id, channel, state: 'failed', reason: `Not delivered. ${result.detail}` });
    else if (!ticket)
      progress.push({
        deviceId,
        id,
        state: 'waiting',
        channel,
        reason: `The push will be tried again. ${result.detail}`,
      });
    if (answer?.type === 'accepted' && answer.ticket) {
      const payload = { id, ticket: answer.ticket, address: sentTo.get(deviceId) };
      receipts.push({
        to: RECEIPTS,
        type: 'push.receipt',
        deviceId,
        payload,
        dueAt: new Date(Date.now() + RECEIPT_WAIT_MS),
      });
    }
  }
  await recordProgress(db, appId, progress);
  await enqueue(db, appId, receipts);
  // The device may have given a new address since.
  if (dead.length > 0)
    await db.$client.query(
      `delete from push_addresses using json_to_recordset($2) as dead (device text, sent jsonb)
       where app_id = $1 and device_id = device and address = sent`,
      [appId, JSON.stringify(dead)],
    );
}

function receiptCourier({ db, pushSender }: Needs, appId: string): Courier {
  const [answers, sentTo] = [new Map<Claimed, PushResult>(), new Map<string, PushAddress>()];
  return {
    callsAtOnce: 1,
    batchSize: 300,
    keepsLog: false,
    async send(parcel, signal) {
      const found = await pushSender.receipts(
        appId,
        parcel.map(({ payload }) => (payload as Queued).ticket ?? ''),
        signal,
      );
      return parcel.map((message) => {
        const { ticket = '', address } = message.payload as Queued & { address: PushAddress };
        const answer = found.get(ticket);
        if (!answer)
          return {
            next: 'retry',
            status: null,
            detail: 'Expo has no receipt yet.',
            retryAfterMs: RECEIPT_WAIT_MS,
          };
        answers.set(message, answer);
        sentTo.set(message.deviceId ?? '', address);
        // A receipt is final: asking again would not send the push again.
        return answer.type === 'retry'
          ? { next: 'give_up', status: null, detail: answer.reason }
          : toSent(answer);
      });
    },
    end: (results) => record(db, appId, 'expo', results, answers, sentTo),
  };
}

function sendingCourier({ db, pushSender }: Needs, appId: string, type: PushType): Courier {
  const [answers, addresses] = [new Map<Claimed, PushResult>(), new Map<string, PushAddress>()];
  const contents = new Map<string, PushContent>();
  const keyOf = ({ deviceId, payload }: Claimed): string => `${(payload as Queued).id} ${deviceId}`;
  return {
    callsAtOnce: CALLS_AT_ONCE[type],
    batchSize: type === 'expo' ? EXPO_BATCH : 1,
    keepsLog: false,
    async begin(claimed) {
      const deviceIds = claimed.map(({ deviceId }) => deviceId ?? '');
      const sql =
        'select device_id as id, address from push_addresses where app_id = $1 and type = $2 and device_id = any($3::text[])';
      for (const { id, address } of await rowsOf<{ id: string; address: PushAddress }>(db, sql, [
        appId,
        type,
        deviceIds,
      ]))
        addresses.set(id, address);
      const wanted = claimed.flatMap(({ deviceId, payload }) =>
        (payload as Queued).id ? { deviceId: deviceId ?? '', id: (payload as Queued).id ?? '' } : [],
      );
      const gone = await rowsOf<{ id: string }>(
        db,
        `select id from campaigns where app_id = $1 and (deleted_at is not null or status = 'archived')`,
        [appId],
      );
      const withdrawn = new Set(gone.map(({ id }) => id));
      for (const message of await findMessagesById(db, appId, wanted)) {
        const content = contentOf(message);
        if (isWanted(message, content, withdrawn)) contents.set(`${message.id} ${message.deviceId}`, content);
      }
    },
    async send(parcel, signal) {
      const going = parcel.flatMap((message) => {
        const address = addresses.get(message.deviceId ?? '');
        const content: PushContent | undefined =
          message.type === 'push.silent' ? { type: 'sync' } : contents.get(keyOf(message));
        if (content && !address)
          answers.set(message, {
            type: 'refused',
            reason: 'This device no longer has that push address.',
            isCredentials: false,
          });
        return address && content ? { message, address, content } : [];
      });
      const paced = type === 'expo' && sleep((SECOND_MS * going.length) / EXPO_BATCH);
      const results = going.length > 0 ? await pushSender.send(appId, type, going, signal) : [];
      await paced;
      going.forEach(({ message }, index) => answers.set(message, results[index] as PushResult));
      return parcel.map((message) => {
        const answer = answers.get(message);
        return answer ? toSent(answer) : NOTHING_TO_DO;
      });
    },
    end: (results) => record(db, appId, type, results, answers, addresses),
  };
}

/** For a channel whose address is `push:` and a kind of service. */
export function pushCourier(needs: Needs, { appId, url }: Channel): Courier {
  if (url === RECEIPTS) return receiptCourier(needs, appId);
  return sendingCourier(needs, appId, pushTypeSchema.parse(/^push:(\w+)/.exec(url ?? '')?.[1]));
}
