import { pageOf, pageQuerySchema } from '../../../model/common';
import { deviceSchema } from '../../../model/device';
import {
  type Segment,
  groupsField,
  segmentCountSchema,
  segmentDefinitionSchema,
} from '../../../model/segment';
import type { RuleSet, RuleSets } from '../../catalog/rule-sets';
import { checkDefinition } from '../../catalog/segments/check';
import type { Database } from '../../platform/db/database';
import { download } from '../../platform/http/download';
import { type Call, routeNeeding } from '../../platform/http/route';
import { notFound } from '../../platform/problem';
import type { Rollups } from '../history/rollups';
import { countMembers, exportMembers, listMembers } from './members';

interface Needs {
  db: Database;
  ruleSets: RuleSets;
  rollups: Rollups;
}

const route = routeNeeding<Needs>();

async function named(ruleSets: RuleSets, { appId, params }: Call<'{id}'>): Promise<[RuleSet, Segment]> {
  const ruleSet = await ruleSets.current(appId);
  const segment = ruleSet.segments.get(params.id);
  if (!segment) throw notFound('segment');
  return [ruleSet, segment];
}

const countUnsaved = route(
  'POST /segments/count',
  {
    summary: 'Count the devices that a definition holds, without saving it',
    // A definition can single out one device, and so tell where it has been.
    permission: 'trails:read',
    body: segmentDefinitionSchema.extend(groupsField),
    reply: segmentCountSchema,
  },
  async ({ appId, body }, { db, ruleSets, rollups }) => {
    const ruleSet = await ruleSets.current(appId);
    checkDefinition(body, ruleSet);
    return countMembers(db, rollups, ruleSet, body);
  },
);

const count = route(
  'GET /segments/{id}/count',
  { summary: 'Count a segment’s devices', permission: 'read', reply: segmentCountSchema },
  async (call, { db, ruleSets, rollups }) => {
    const [ruleSet, segment] = await named(ruleSets, call);
    return countMembers(db, rollups, ruleSet, segment);
  },
);

const devices = route(
  'GET /segments/{id}/devices',
  {
    summary: 'List a segment’s devices, by id',
    permission: 'trails:read',
    query: pageQuerySchema,
    reply: pageOf(deviceSchema),
  },
  async (call, { db, ruleSets }) => listMembers(db, ...(await named(ruleSets, call)), call.query),
);

const exportCsv = route(
  'GET /segments/{id}/export',
  { summary: 'Download a segment’s devices as CSV', permission: 'trails:read', reply: 'text/csv' },
  async (call, { db, ruleSets }) => {
    const lines = await exportMembers(db, ...(await named(ruleSets, call)));
    return download(`segment-${call.params.id}.csv`, 'text/csv; charset=utf-8', lines);
  },
);

export const memberRoutes = [countUnsaved, count, devices, exportCsv];
