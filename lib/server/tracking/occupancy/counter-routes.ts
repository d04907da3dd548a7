import * as z from 'zod';
import { MOST_READINGS, countsReplySchema, readingSchema } from '../../../model/occupancy';
import { DAY_MS, MINUTE_MS } from '../../../model/time';
import type { Editor } from '../../access/editor';
import type { RuleSet, RuleSets } from '../../catalog/rule-sets';
import { zoneStore } from '../../catalog/zones/store';
import type { Bus } from '../../platform/db/bus';
import type { Database } from '../../platform/db/database';
import { routeNeeding } from '../../platform/http/route';
import { Problem, describeIssues, notFound } from '../../platform/problem';
import { type TimedReading, removeCounter, storeReadings } from './counters';
import { hasOccupancy } from './zone-facts';

const route = routeNeeding<{ db: Database; bus: Bus; ruleSets: RuleSets; editor: Editor }>();

/** The reading, or why it is rejected. */
function admitReading({ app, zones }: RuleSet, item: unknown, now: number): TimedReading | string {
  const { data, error } = readingSchema.safeParse(item);
  if (!data) return describeIssues(error);
  const [zone, timestamp] = [zones.get(data.zoneId), data.timestamp ?? now];
  if (!zone) return 'zoneId: This app has no such zone';
  if (!hasOccupancy(zone)) return 'zoneId: A Geoline holds nobody; name the zone that its door leads into';
  if (timestamp > now + 5 * MINUTE_MS)
    return 'timestamp: More than 5 minutes in the future; check the counter’s clock';
  if (timestamp < now - app.eventRetentionDays * DAY_MS)
    return `timestamp: Older than the ${app.eventRetentionDays} days for which this app keeps events`;
  return { ...data, timestamp };
}

const listOf = <Item extends z.ZodType>(item: Item): z.ZodObject<{ counts: z.ZodArray<Item> }> =>
  z.object({
    counts: z
      .array(item)
      .max(MOST_READINGS, `Send at most ${MOST_READINGS.toLocaleString('en')} readings in one request`),
  });

const counts = route(
  'POST /counts',
  {
    summary: 'Report the readings of door counters and people sensors',
    permission: 'counts:write',
    body: listOf(z.unknown()),
    documentedBody: listOf(readingSchema),
    reply: countsReplySchema,
  },
  async ({ appId, body }, { db, bus, ruleSets }) => {
    const [ruleSet, now] = [await ruleSets.current(appId), Date.now()];
    if (ruleSet.app.archived)
      throw new Problem(403, 'This app is archived. Restore it in its settings to send it counts.');
    // With no time they are taken in their order, a millisecond apart, rather than as repeats.
    const read = body.counts.map((item, index, all) =>
      admitReading(ruleSet, item, now - all.length + 1 + index),
    );
    const readings = read.filter((reading) => typeof reading !== 'string');
    if (readings.length > 0) {
      await storeReadings(db, appId, readings);
      bus.publish('counted', { appId });
    }
    const rejected = read.flatMap((reason, index) => (typeof reason === 'string' ? { index, reason } : []));
    return { accepted: readings.length, rejected };
  },
);

const remove = route(
  'DELETE /zones/{id}/counter',
  { summary: 'Go back to estimating a zone’s people, until its next reading', permission: 'counts:write' },
  async (call, { bus, editor }) => {
    await editor.edit(call, async ({ tx, appId, changes }) => {
      const { id, name } = await zoneStore.get(tx, appId, call.params.id);
      const people = await removeCounter(tx, appId, id);
      if (people === undefined) throw notFound('counter');
      changes.push({ kind: 'counter', id, before: { name, people }, after: null });
    });
    bus.publish('counted', { appId: call.appId });
  },
);

export const counterRoutes = [counts, remove];
