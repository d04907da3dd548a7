import { median, millisecondsOf, repeated, report, whole } from './figures';

const DAY = 86_400;

export async function benchSegments({ app, zoneIds: [regionId], campaignId }) {
  const visits = (zoneTag: string, days: number) => ({
    filterType: 'VISITS',
    zoneTag,
    minVisits: 8,
    withinSeconds: days * DAY,
  });
  const cases = {
    'one zone, 10 minutes or more, in 30 days': [
      { filterType: 'IN_BETWEEN', regionId, withinSeconds: 30 * DAY, minDwell: 600_000 },
    ],
    'tagged, in a tenth of the zones in 30 days, but not one in 7': [
      { filterType: 'TAGS', tags: 'member' },
      { filterType: 'IN_BETWEEN', zoneTag: 'tenth', withinSeconds: 30 * DAY },
      { filterType: 'OUT_BETWEEN', regionId, withinSeconds: 7 * DAY },
    ],
    '8 visits to any zone in 7 days': [visits('all', 7)],
    '8 visits to any zone in 30 days': [visits('all', 30)],
    'sent a campaign twice': [{ filterType: 'CAMPAIGN', campaignId, operator: 'at_least', times: 2 }],
  };
  for (const [name, filters] of Object.entries(cases)) {
    const times = await repeated(5, () => millisecondsOf(() => app.post('/segments/count', { filters })));
    report(`Segment count: ${name}`, `${whole(median(times))} ms`);
  }
}
