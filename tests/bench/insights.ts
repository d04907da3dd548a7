import { position } from '../support/places';
import { median, megabytesOf, millisecondsOf, repeated, report, whole } from './figures';

const WEEK = 604_800;

export async function benchInsights({ server, app, zoneIds, campaignId }) {
  const goal = { type: 'visit', zoneTags: ['tenth'], windowSeconds: WEEK };
  await app.patch(`/campaigns/${campaignId}`, { goal, holdoutPercent: 20 });
  const attribution = { actionName: 'view', minDwellSeconds: 300, windowSeconds: WEEK };
  const { id } = await app.post('/campaigns', {
    name: 'Views',
    kind: 'attribution',
    zoneTags: ['tenth'],
    attribution,
  });
  const cases = {
    'all zones': '/zones',
    'one zone': `/zones?zoneId=${zoneIds[0]}`,
    'a campaign with a decision for each visit': `/campaigns/${campaignId}`,
    'that campaign, split by a property': `/campaigns/${campaignId}?splitBy=tier`,
    'its lift': `/campaigns/${campaignId}/lift`,
    'attribution of 100,000 in-app events': `/campaigns/${id}/attribution`,
  };
  for (const [name, path] of Object.entries(cases)) {
    const time = () => millisecondsOf(() => app.get(`/insights${path}`));
    await server.restart();
    const first = await time();
    // Each report follows new events, so none can be an earlier answer given again.
    const times = await repeated(5, async (run) => {
      await app.post('/positions', { positions: [position(`${name} ${run}`)] });
      return time();
    });
    report(`30-day report: ${name}`, `${whole(median(times))} ms (first after a start: ${whole(first)} ms)`);
  }
  const erasing = await millisecondsOf(() => app.delete('/devices/device-7'));
  const next = await millisecondsOf(() => app.get('/insights/zones'));
  report('Erasing a device, and the next report on all zones', `${whole(erasing)} ms, ${whole(next)} ms`);
  report('Server memory after that', `${whole(megabytesOf(server))} MB`);
}
