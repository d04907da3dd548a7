import { MINUTE_MS, SECOND_MS } from '../../model/time';
import type { Feature } from '../feature';
import { repeat } from '../jobs/repeat';
import { queueDwells } from './dwells';
import { enabledEndpoints } from './endpoints';
import { pruneMessages } from './messages';
import { queueBatch, queueZoneChanges } from './notices';
import { dispatcherOf, webhookRoutes } from './routes';
import {
  checkSegments,
  forgetUnwatchedSegments,
  noteWatchedSegments,
  queueSegmentChanges,
} from './segment-changes';

const POLL_MS = 500;

export const webhooksFeature = {
  routes: webhookRoutes,
  async ingestHook(db, ruleSet) {
    const endpoints = await enabledEndpoints(db, ruleSet.app.id);
    if (endpoints.length === 0) return null;
    return async (tx, batch) => {
      await queueBatch(tx, endpoints, batch);
      await queueSegmentChanges(tx, endpoints, batch);
    };
  },
  async onEdit(edit, services) {
    await queueZoneChanges(edit);
    await noteWatchedSegments(edit, services);
  },
  start(services) {
    const { bus, db, log } = services;
    const dispatcher = dispatcherOf(services);
    bus.on('edited', ({ appId, kinds }) => kinds.includes('webhook') && dispatcher.endRests(appId));
    const jobs = [
      repeat(log, 'webhook sending', POLL_MS, () => dispatcher.poll()),
      repeat(log, 'webhook dwells', 5 * SECOND_MS, () => queueDwells(db)),
      repeat(log, 'webhook pruning', 5 * MINUTE_MS, async () => {
        await pruneMessages(db);
        await forgetUnwatchedSegments(services);
      }),
      repeat(log, 'webhook segments', 10 * SECOND_MS, () => checkSegments(services)),
    ];
    return async () => {
      await Promise.all(jobs.map((job) => job.stop()));
      await dispatcher.idle();
    };
  },
} satisfies Feature;
