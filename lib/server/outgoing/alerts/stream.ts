import { setTimeout as sleep } from 'node:timers/promises';
import { and, count, eq, gt, lte, max } from 'drizzle-orm';
import type { Logger } from 'pino';
import type { AlertNews } from '../../../model/alert';
import { SECOND_MS } from '../../../model/time';
import { callerMay } from '../../platform/caller';
import type { Bus } from '../../platform/db/bus';
import type { Db } from '../../platform/db/database';
import type { OpenStream } from '../../platform/http/event-stream';
import type { Call } from '../../platform/http/route';
import { repeat } from '../../platform/jobs';
import { alerts } from '../../schema/alerts';
import { findAlerts, visibleTo } from './history';
import { incidentsFor, openIncidents } from './incidents';

const MOST_SHOWN = 3;

/** Nudges do the work. This is for one that was lost. */
const RECHECK_MS = 15 * SECOND_MS;

async function newsAfter(db: Db, { appId, caller }: Call, after: string | undefined): Promise<AlertNews> {
  const [newest] = await db
    .select({ id: max(alerts.id) })
    .from(alerts)
    .where(visibleTo(appId, caller));
  const lastId = newest?.id ?? '0';
  if (after === undefined || after === lastId) return { lastId, count: 0, items: [] };
  const where = and(
    visibleTo(appId, caller),
    eq(alerts.type, 'message'),
    gt(alerts.id, after),
    lte(alerts.id, lastId),
  );
  const [total] = await db.select({ count: count() }).from(alerts).where(where);
  return { lastId, count: total?.count ?? 0, items: (await findAlerts(db, where, MOST_SHOWN)).reverse() };
}

interface Needs {
  db: Db;
  bus: Bus;
  log: Logger;
  openStream: OpenStream;
}

/** The least time from one look to the next, while a count that is in an incident keeps climbing. */
const BREATH_MS = 250;

/** Sends an `alerts` and an `incidents` event at once, and each again whenever it has changed. */
export function streamAlerts(
  { db, bus, log, openStream }: Needs,
  call: Call,
  after: string | undefined,
): Response {
  return openStream(call, 'read', (stream) => {
    let lastId = after;
    let isNudged = true;
    let sentIncidents = '';
    const job = repeat(log, 'alert stream', RECHECK_MS, async () => {
      if (stream.isBehind()) return;
      const wasNudged = isNudged;
      isNudged = false;
      const news = await newsAfter(db, call, lastId);
      if (wasNudged || news.lastId !== lastId) stream.send('alerts', JSON.stringify(news));
      ({ lastId } = news);
      const incidents = JSON.stringify(await openIncidents(db, incidentsFor(call)));
      if (incidents !== sentIncidents) stream.send('incidents', (sentIncidents = incidents));
      await sleep(BREATH_MS);
    });
    const subscriptions = [
      bus.on('alerted', ({ appId, isAboutDevices }) => {
        // Even an empty message would tell a viewer that the device which a rule names is there now.
        if (appId !== call.appId || (isAboutDevices && !callerMay(call.caller, 'trails:read'))) return;
        isNudged = true;
        job.wake();
      }),
      bus.on('incidents', ({ appId }) => appId === call.appId && job.wake()),
      bus.on('erased', ({ appId }) => appId === call.appId && job.wake()),
      bus.on(
        'edited',
        ({ appId, kinds }) => appId === call.appId && kinds.includes('alert_rules') && job.wake(),
      ),
      bus.on('reconnected', job.wake),
    ];
    stream.onDrain(job.wake);
    stream.onClose(() => {
      for (const unsubscribe of subscriptions) unsubscribe();
      void job.stop();
    });
  });
}
