import type { Logger } from 'pino';
import { MINUTE_MS, SECOND_MS } from '../../model/time';
import type { Editor } from '../access/editor';
import type { RuleSets } from '../catalog/rule-sets';
import type { Bus } from '../platform/db/bus';
import type { Database } from '../platform/db/database';
import { type Stop, repeat } from '../platform/jobs';
import type { Outbound } from '../platform/outbound';
import type { ProfileEdited } from '../tracking/devices/patch-device';
import type { Ingest } from '../tracking/ingest/ingest';
import { STAFF_PUSH, staffCourier } from './alerts/staff/courier';
import { sendBroadcasts } from './broadcasts/send';
import { NO_APP, linkCourier } from './mail/links';
import { MAIL, type Mailer } from './mail/mailer';
import type { CourierFor } from './outbox/courier';
import { follow } from './outbox/cursors';
import { Dispatcher } from './outbox/dispatcher';
import { pushCourier } from './push/courier';
import { readForPush } from './push/queue';
import type { PushSender } from './push/sender';
import { JOINS, joinCourier } from './segment-watch/joins';
import { checkingEdits, watchSegments } from './segment-watch/watch';
import { webhookCouriers } from './webhooks/courier';
import { queueDwells } from './webhooks/dwells';
import { pruneMessages } from './webhooks/messages';
import { readerOf, webhookReader } from './webhooks/notices';

const POLL_MS = 500;

interface Needs {
  db: Database;
  bus: Bus;
  log: Logger;
  stopping: AbortSignal;
  outbound: Outbound;
  ruleSets: RuleSets;
  ingest: Ingest;
  editor: Editor;
  pushSender: PushSender;
  mailer: Mailer;
}

export interface OutgoingJobs {
  dispatcher: Dispatcher;
  /** Looks for broadcasts and messages to send now, rather than at the next poll. */
  wake(): void;
  profileEdited: ProfileEdited;
  stop: Stop;
}

/** Starts everything that tells others: the readers of history, and the one dispatcher that they all feed. */
export function startOutgoing({
  db,
  bus,
  log,
  stopping,
  outbound,
  ruleSets,
  ingest,
  editor,
  pushSender,
  mailer,
}: Needs): OutgoingJobs {
  const webhookCourierFor = webhookCouriers({ db, outbound, editor });
  const courierFor: CourierFor = async (channel) => {
    if (channel.url?.startsWith('push:')) return pushCourier({ db, pushSender }, channel);
    if (channel.url?.startsWith(STAFF_PUSH)) return staffCourier({ db, pushSender }, channel);
    if (channel.url === JOINS) return joinCourier(ingest, channel.appId);
    if (channel.url === MAIL) return channel.appId === NO_APP ? linkCourier(db, mailer) : mailer;
    return webhookCourierFor(channel);
  };
  const dispatcher = new Dispatcher({ db, log, stopping, courierFor });
  bus.on(
    'edited',
    ({ appId, kinds }) =>
      kinds.some((kind) => kind === 'webhook' || kind === 'push_service') && dispatcher.endRests(appId),
  );

  const sending = repeat(log, 'sending', POLL_MS, () => dispatcher.poll());
  const broadcasting = repeat(log, 'broadcasts', SECOND_MS, () =>
    sendBroadcasts({ db, ingest, ruleSets }).finally(sending.wake),
  );
  const jobs = [
    sending,
    broadcasting,
    follow(
      { db, bus, log },
      readerOf('%'),
      (appId, reader) => webhookReader(db, appId, reader),
      sending.wake,
    ),
    follow({ db, bus, log }, 'push', async () => readForPush, sending.wake),
    ...watchSegments({ db, bus, log, ruleSets }, sending.wake),
    repeat(log, 'webhook dwells', 5 * SECOND_MS, () => queueDwells(db)),
    repeat(log, 'outbox pruning', 5 * MINUTE_MS, () => pruneMessages(db)),
  ];
  return {
    dispatcher,
    wake: broadcasting.wake,
    profileEdited: checkingEdits({ db, bus, log, ruleSets }, sending.wake),
    async stop() {
      await Promise.all(jobs.map((job) => job.stop()));
      await dispatcher.idle();
    },
  };
}
