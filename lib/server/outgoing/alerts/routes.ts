import { setImmediate } from 'node:timers/promises';
import type { Logger } from 'pino';
import * as z from 'zod';
import {
  type RuleMatch,
  acknowledgementSchema,
  alertQuerySchema,
  alertSchema,
  ruleMatchSchema,
} from '../../../model/alert';
import {
  type AlertRulesVersion,
  alertRulesSchema,
  alertRulesVersionSchema,
} from '../../../model/alert-rules';
import { pageOf, pageQuerySchema } from '../../../model/common';
import type { Editor } from '../../access/editor';
import type { RuleSets } from '../../catalog/rule-sets';
import { type Caller, callerMay } from '../../platform/caller';
import type { Bus } from '../../platform/db/bus';
import type { Database } from '../../platform/db/database';
import type { OpenStream } from '../../platform/http/event-stream';
import { routeNeeding } from '../../platform/http/route';
import type { Outbound } from '../../platform/outbound';
import { readCursor, toPage } from '../../platform/paging';
import { Problem } from '../../platform/problem';
import { acknowledge } from './acknowledge';
import { compileAlertRules } from './core/compile';
import { matchRule } from './core/matches';
import { listAlerts, visibleTo } from './history';
import { loadScene, loadTags } from './load-scene';
import { measure, silencesIn } from './measure';
import { streamAlerts } from './stream';
import {
  currentRules,
  findVersions,
  refuseBadRecipients,
  refuseUncallableRules,
  saveRules,
  withoutAddresses,
} from './versions';

interface Needs {
  log: Logger;
  db: Database;
  bus: Bus;
  outbound: Outbound;
  openStream: OpenStream;
  ruleSets: RuleSets;
  editor: Editor;
}

const route = routeNeeding<Needs>();

const shownTo = (caller: Caller, saved: AlertRulesVersion): AlertRulesVersion =>
  callerMay(caller, 'alerts:write') ? saved : withoutAddresses(saved);

const getRules = route(
  'GET /alert-rules',
  { summary: 'Get the alert rules in force', permission: 'read', reply: alertRulesVersionSchema },
  async ({ appId, caller }, { db }) => shownTo(caller, await currentRules(db, appId)),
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
  async (call, { db, outbound, editor }) => {
    refuseUncallableRules(outbound, call.body.rules);
    await refuseBadRecipients(db, call.appId, call.body.rules);
    return editor.edit(call, (edit) => saveRules(edit, call.body.rules, call.query.version));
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
  async ({ appId, caller, query: { limit, cursor } }, { db }) => {
    const found = await findVersions(db, appId, limit + 1, readCursor(cursor, z.int32()));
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
  async ({ appId, caller, body }, { db, ruleSets }) => {
    const rules = compileAlertRules(body.rules.map((rule) => ({ ...rule, disabled: false })));
    const uses = (fact: 'device_id' | 'device_tags'): boolean => rules.some(({ facts }) => facts.has(fact));
    if ((uses('device_id') || uses('device_tags')) && !callerMay(caller, 'trails:read'))
      throw new Problem(403, 'Finding where particular devices are needs the permission "trails:read".');
    const ruleSet = await ruleSets.current(appId);
    const scene = await loadScene(db, ruleSet);
    await measure(db, ruleSet, scene, silencesIn(rules));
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
  ({ appId, caller, query }, { db }) => listAlerts(db, visibleTo(appId, caller), query),
);

const stream = route(
  'GET /alerts/stream',
  {
    summary: 'Hear of new alerts and open incidents, as server-sent events',
    permission: 'read',
    query: z.object({
      after: z
        .string()
        .regex(/^\d{1,15}$/, 'Expected a lastId')
        .optional(),
    }),
    reply: 'text/event-stream',
  },
  (call, { log, db, bus, openStream }) => streamAlerts({ db, bus, log, openStream }, call, call.query.after),
);

const acknowledgements = route(
  'POST /alerts/acknowledge',
  {
    summary: 'Acknowledge alerts, with a note',
    permission: 'alerts:write',
    body: acknowledgementSchema,
    reply: z.object({ count: z.int() }),
  },
  async (call, needs) => ({ count: await acknowledge(needs, call, 'alerts', call.body) }),
);

export const alertRoutes = [getRules, putRules, versions, matches, list, stream, acknowledgements];
