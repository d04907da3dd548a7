import {
  alertBacktestInputSchema,
  alertBacktestSchema,
  campaignBacktestInputSchema,
  campaignBacktestSchema,
  draftBacktestInputSchema,
} from '../../model/backtest';
import { UNSAVED_ID } from '../../model/vocabulary';
import type { Feature } from '../feature';
import { notFound } from '../http/problem';
import { route } from '../http/route';
import { backtestAlerts } from './alert-backtest';
import { backtestCampaign } from './campaign-backtest';
import { runJob, streamJob } from './job';

/** With no progress to show, a backtest that would run for hours could not be told from a hang. */
const MOST_ALERTS = 100_000;

const campaign = route(
  'POST /campaigns/{id}/backtest',
  {
    summary: 'Find what a saved campaign would have sent in a past period',
    permission: 'simulate',
    body: campaignBacktestInputSchema,
    reply: campaignBacktestSchema,
  },
  async (call) => {
    const ruleSet = await call.services.ingest.rules(call.appId);
    const saved = ruleSet.campaigns.get(call.params.id);
    if (!saved) throw notFound('campaign');
    return runJob(call, (job) => backtestCampaign(call.services.db, ruleSet, saved, call.body, job));
  },
);

const campaignStream = route(
  'POST /campaigns/backtest/stream',
  {
    summary: 'Backtest a campaign as typed, with progress as server-sent events',
    permission: 'simulate',
    body: draftBacktestInputSchema,
    reply: 'text/event-stream',
  },
  async (call) => {
    const ruleSet = await call.services.ingest.rules(call.appId);
    const draft = { ...call.body.campaign, id: call.body.campaign.id ?? UNSAVED_ID };
    if (draft.id !== UNSAVED_ID && !ruleSet.campaigns.has(draft.id)) throw notFound('campaign');
    return streamJob(call, 'simulate', (job) =>
      backtestCampaign(call.services.db, ruleSet, draft, call.body, job),
    );
  },
);

// An alert can name a device and say where it was.
const alertSpec = { permission: 'trails:read', body: alertBacktestInputSchema } as const;

const alerts = route(
  'POST /alert-rules/backtest',
  {
    ...alertSpec,
    summary: 'Find when these rules would have fired in a past period',
    reply: alertBacktestSchema,
  },
  async (call) => {
    const ruleSet = await call.services.ingest.rules(call.appId);
    return runJob(call, (job) => backtestAlerts(call.services.db, ruleSet, call.body, job, MOST_ALERTS));
  },
);

const alertStream = route(
  'POST /alert-rules/backtest/stream',
  {
    ...alertSpec,
    summary: 'Backtest alert rules, with progress as server-sent events',
    reply: 'text/event-stream',
  },
  async (call) => {
    const ruleSet = await call.services.ingest.rules(call.appId);
    return streamJob(call, alertSpec.permission, (job) =>
      backtestAlerts(call.services.db, ruleSet, call.body, job),
    );
  },
);

export const backtestsFeature = { routes: [campaign, campaignStream, alerts, alertStream] } satisfies Feature;
