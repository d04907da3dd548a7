'use client';
import { Card, Progress, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { type ReactNode, useMemo } from 'react';
import { useWatch } from 'react-hook-form';
import { useCan } from '@/lib/client/app-context';
import { errorMessage } from '@/lib/client/errors';
import { formatCount, plural } from '@/lib/client/format';
import { useApiQuery } from '@/lib/client/queries';
import { groupsField, segmentDefinitionSchema } from '@/lib/model/segment';
import { type SegmentValues, toBody } from './segment-values';

const schema = segmentDefinitionSchema.extend(groupsField);
const REFRESH_MS = 15_000;

/** How many devices the form's filters hold as they stand. A role that cannot edit them gets the saved count. */
export function LiveCount({ savedId }: { savedId?: string }): ReactNode {
  const isLive = useCan('trails:read');
  const [values] = useDebouncedValue(useWatch() as SegmentValues, 300);
  const body = useMemo(() => schema.safeParse(toBody(values)).data, [values]);
  const typed = useApiQuery(
    'POST /segments/count',
    { body: body ?? {} },
    { enabled: isLive && Boolean(body), keepPrevious: true, refetchInterval: REFRESH_MS },
  );
  const saved = useApiQuery(
    'GET /segments/{id}/count',
    { params: { id: savedId ?? '' } },
    { enabled: !isLive && Boolean(savedId) },
  );
  const { data, error, isPlaceholderData } = isLive ? typed : saved;
  const found = body && !error ? data : undefined;

  function caption(): string {
    if (!body) return 'Finish the filters to see the count.';
    if (error) return errorMessage(error).replace(/^[\w.]+: /, '');
    return found
      ? `of ${plural(found.total, 'device')} ${found.count === 1 ? 'matches' : 'match'} now`
      : 'Counting…';
  }

  return (
    <Card role="status" aria-label="Members">
      <Text fz={32} fw={600} lh={1.2} c={isPlaceholderData || !found ? 'dimmed' : undefined}>
        {found ? formatCount(found.count) : '–'}
      </Text>{' '}
      <Text size="sm" c="dimmed">
        {caption()}
      </Text>
      <Progress
        mt="sm"
        size="sm"
        aria-label="Share of all devices"
        value={found?.total ? (100 * found.count) / found.total : 0}
      />
    </Card>
  );
}
