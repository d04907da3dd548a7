import { expect, test } from 'vitest';
import { describeSegment } from '@/components/segments/describe-segment';

test('a segment’s summary states how long a visit must last to count', () => {
  const filter = { filterType: 'VISITS', zoneTag: 'music', minVisits: 3, withinSeconds: 604_800 };
  const summary = (more) =>
    describeSegment({ segmentType: 'ALL', segmentIds: [], filters: [{ ...filter, ...more }] }, [], new Map());
  expect(summary({})).toBe('made 3 or more visits to a zone tagged music in the last 7 days');
  expect(summary({ minDwell: 600_000 })).toBe(
    'made 3 or more visits to a zone tagged music for at least 10 minutes in the last 7 days',
  );
});
