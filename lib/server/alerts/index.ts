import { setImmediate } from 'node:timers/promises';
import * as z from 'zod';
import {
  type RuleMatch,
  acknowledgementSchema,
  alertQuerySchema,
  alertSchema,
  ruleMatchSchema,
} from '../../model/alert';
import { type AlertRulesVersion, alertRulesSchema, alertRulesVersionSchema } from '../../model/alert-rules';
import { pageOf, pageQuerySchema } from '../../model/common';
import { HOUR_MS } from '../../model/time';
import { type Caller, callerMay } from '../auth/caller';
import { readCursor, toPage } from '../db/paging';
import type { Feature } from '../feature';
import { Problem } from '../http/problem';
import { route } from '../http/route';
import { repeat } from '../jobs/repeat';
import { compileRules } from './core/compile';
import { matchRule } from './core/matches';
import { acknowledge, listAlerts, pruneAlerts, visibleTo } from './history';
import { loadScene, loadTags } from './load-scene';
import { streamAlerts } from './stream';
import { currentRules, findVersions, refuseUncallableRules, saveRules, withoutCallbacks } from './versions';
import { watchApps } from './watch-apps';

const shownTo = (caller: Caller, saved: AlertRulesVersion): AlertRulesVersion =>
  callerMay(caller, 'alerts:write') ? saved : withoutCallbacks(saved);

const getRules = route(
  'GET /alert-rules',
  { summary: 'Get the alert rules in force', permission: 'read', reply: alertRulesVersionSchema },
  async ({ services, appId, caller }) => shownTo(caller, await currentRules(services.db, appId)),
);

const putRules = route(
  'PUT /alert-rules',
  {
    summary: 'Replace the alert rules',
    permission: 'alerts:write',
    query: z.object({
      version: z.coerce
        .number<number>()
        .int()
        .optional()
        .describe('The version edited, to get 409 instead of overwriting.'),
    }),
    body: alertRulesSchema,
    reply: alertRulesVersionSchema,
  },
  (call) => {
    refuseUncallableRules(call.services.outbound, call.body.rules);
    return call.services.editor.edit(call, (edit) => saveRules(edit, call.body.rules, call.query.version));
  },
);

const versions = route(
  'GET /alert-rules/versions',
  {
    summary: 'List saved versions of the alert rules, newest first',
    permission: 'read',
    query: pageQuerySchema,
    reply: pageOf(alertRulesVersionSchema),
  },
  async ({ services, appId, caller, query: { limit, cursor } }) => {
    const found = await findVersions(services.db, appId, limit + 1, readCursor(cursor, z.int32()));
    return toPage(
      found.map((saved) => shownTo(caller, saved)),
      limit,
      ({ version }) => version,
    );
  },
);

const matches = route(
  'POST /alert-rules/matches',
  {
    summary: 'Find where each of these rules holds right now, saving nothing',
    permission: 'read',
    body: alertRulesSchema,
    reply: pageOf(ruleMatchSchema),
  },
  async ({ services: { db, ingest }, appId, caller, body }) => {
    const rules = compileRules(body.rules.map((rule) => ({ ...rule, disabled: false })));
    const uses = (fact: 'device_id' | 'device_tags'): boolean => rules.some(({ facts }) => facts.has(fact));
    if ((uses('device_id') || uses('device_tags')) && !callerMay(caller, 'trails:read'))
      throw new Problem(403, 'Finding where particular devices are needs the permission "trails:read".');
    const scene = await loadScene(db, await ingest.rules(appId));
    if (uses('device_tags')) scene.setTags(await loadTags(db, appId));
    const items: RuleMatch[] = [];
    for (const rule of rules) items.push(await setImmediate(matchRule(rule, scene, Date.now())));
    return { items, nextCursor: null };
  },
);

const list = route(
  'GET /alerts',
  {
    summary: 'List alerts, newest first',
    permission: 'read',
    query: alertQuerySchema,
    reply: pageOf(alertSchema),
  },
  ({ services, appId, caller, query }) => listAlerts(services.db, visibleTo(appId, caller), query),
);

const stream = route(
  'GET /alerts/stream',
  {
    summary: 'Hear of new alerts, as server-sent events',
    permission: 'read',
    query: z.object({
      after: z
        .string()
        .regex(/^\d{1,15}$/, 'Expected a lastId')
        .optional(),
    }),
    reply: 'text/event-stream',
  },
  (call) => streamAlerts(call, call.query.after),
);

const acknowledgements = route(
  'POST /alerts/acknowledge',
  {
    summary: 'Acknowledge alerts, with a note',
    permission: 'alerts:write',
    body: acknowledgementSchema,
    reply: z.object({ count: z.int() }),
  },
  async (call) => {
    const count = await acknowledge(call.services.db, call, call.body);
    call.services.bus.publish('alerted', { appId: call.appId });
    return { count };
  },
);

export const alertsFeature = {
  routes: [getRules, putRules, versions, matches, list, stream, acknowledgements],
  start(services) {
    const stopWatching = watchApps(services);
    const pruning = repeat(services.log, 'alert pruning', HOUR_MS, () => pruneAlerts(services.db));
    return async () => void (await Promise.all([stopWatching(), pruning.stop()]));
  },
} satisfies Feature;
