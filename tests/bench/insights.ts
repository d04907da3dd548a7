import { OUTCOMES } from '../../lib/model/vocabulary';
import { position } from '../support/places';
import { median, megabytesOf, millisecondsOf, repeated, report, whole } from './figures';

const WEEK = 604_800;

/** A fifth of the devices are held out, a tenth of the sends are opened, and there are 100,000 in-app events. */
async function addResponses(db, appId: string, campaignId: string) {
  await db.query(`
    update decisions set outcomes = '{${OUTCOMES.indexOf('holdout')}}' where outcomes[1] = 0 and device_id ~ '[05]$';
    insert into notification_receipts (app_id, device_id, firing_id, campaign_id, zone_id, fired_at, shown_at, opened_at)
      select app_id, device_id, id, ${campaignId}, zone_id, at, at, at from decisions where outcomes[1] = 0 and id % 40 = 0;
    insert into in_app_events (app_id, device_id, event_id, action_name, at)
      select ${appId}, device_id, id, 'view', at from decisions where id % 25 = 0`);
  await db.query('vacuum analyze decisions, notification_receipts, in_app_events');
}

export async function benchInsights({ server, db, app, zoneIds, campaignId }) {
  await addResponses(db, app.id, campaignId);
  const goal = { type: 'visit', zoneIds: zoneIds.slice(0, 10), windowSeconds: WEEK };
  await app.patch(`/campaigns/${campaignId}`, { goal, holdoutPercent: 20 });
  const attribution = { actionName: 'view', minDwellSeconds: 300, windowSeconds: WEEK };
  const { id } = await app.post('/campaigns', {
    name: 'Views',
    kind: 'attribution',
    zoneTags: ['ten'],
    attribution,
  });
  const cases = {
    'all 100 zones': '/zones',
    'one zone': `/zones?zoneId=${zoneIds[0]}`,
    'a campaign with 2.5 million decisions': `/campaigns/${campaignId}`,
    'that campaign, split by a property': `/campaigns/${campaignId}?splitBy=tier`,
    'its lift': `/campaigns/${campaignId}/lift`,
    'attribution of 100,000 in-app events': `/campaigns/${id}/attribution`,
  };
  for (const [name, path] of Object.entries(cases)) {
    const time = () => millisecondsOf(() => app.get(`/insights${path}`));
    const first = await time();
    // Each report follows new events, so none can be an earlier answer given again.
    const times = await repeated(5, async (run) => {
      await app.post('/positions', { positions: [position(`${name} ${run}`)] });
      return time();
    });
    report(`30 days of 5 million events: ${name}`, `${whole(median(times))} ms (first: ${whole(first)} ms)`);
  }
  report('Server memory after these reports', `${whole(megabytesOf(server))} MB`);
}
