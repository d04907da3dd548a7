'use client';
import { Button, Group, Input, Modal, NumberInput, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, type SyntheticEvent, useState } from 'react';
import { errorMessage } from '@/lib/client/errors';
import { formatAgo, plural } from '@/lib/client/format';
import { useApi, useApiMutation, useApiQuery, useApiUrl, useInvalidate } from '@/lib/client/queries';
import { MOST_PEOPLE, type Occupancy } from '@/lib/model/occupancy';
import { Snippet } from '../connect/parts';
import { numberMarks } from '../ui/fields';
import { Fold } from '../ui/fold';
import { QueryStates } from '../ui/list-states';

function describe({ people, count, counter, stale }: Occupancy): string {
  const figure = plural(people, 'person', 'people');
  if (counter)
    return `${figure} by its counter, last read ${formatAgo(counter.lastReadingAt)}.${counter.stale ? ' That figure is stale.' : ''}`;
  return `No counter. ${figure}, estimated from ${plural(count, 'device')}.${stale ? ' That count is stale.' : ''}`;
}

function Figure({ now }: { now: Occupancy }): ReactNode {
  const { zoneId, counter } = now;
  const [api, invalidate] = [useApi(), useInvalidate()];
  const [count, setCount] = useState<number>();
  const remove = useApiMutation('DELETE /zones/{id}/counter', { invalidates: ['/occupancy'] });
  const set = useMutation({
    async mutationFn() {
      const [refusal] = (await api('POST /counts', { body: { counts: [{ zoneId, count }] } })).rejected;
      if (refusal) throw new Error(refusal.reason.replace(/^\w+: /, ''));
      await invalidate('/occupancy');
      setCount(undefined);
    },
  });

  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    // React passes it on through the dialog to a form that opened it.
    event.stopPropagation();
    if (count !== undefined) set.mutate();
  }

  const error = set.error ?? remove.error;
  return (
    <Stack gap="sm" mb="md">
      <Text size="sm" role="status">
        {describe(now)}
      </Text>
      <form onSubmit={submit}>
        <Group gap="xs" align="flex-end" wrap="nowrap">
          <NumberInput
            flex={1}
            label="People inside now"
            hideControls
            allowDecimal={false}
            allowNegative={false}
            max={MOST_PEOPLE}
            {...numberMarks(true)}
            value={count ?? ''}
            onValueChange={({ floatValue }) => setCount(floatValue)}
          />
          <Button type="submit" disabled={count === undefined} loading={set.isPending}>
            {counter ? 'Correct the figure' : 'Set the figure'}
          </Button>
        </Group>
        <Text size="xs" c="dimmed" mt={4}>
          {counter
            ? 'Ins and outs carry on from it. A sensor that sends its own total replaces it.'
            : 'It takes the place of the estimate, and stays as it is until the next reading.'}
        </Text>
      </form>
      {counter && (
        <Group gap="xs">
          <Button
            size="xs"
            variant="default"
            loading={remove.isPending}
            onClick={() => remove.mutate({ params: { id: zoneId } })}
          >
            Go back to the estimate
          </Button>
          <Text size="xs" c="dimmed">
            Until the next reading comes.
          </Text>
        </Group>
      )}
      {error && <Input.Error role="alert">{errorMessage(error)}</Input.Error>}
    </Stack>
  );
}

/** A zone's figure, the ways to correct it, and how a counter reports it. */
export function CounterDialog({
  zone,
  onClose,
}: {
  zone: { id: string; name: string };
  onClose: () => void;
}): ReactNode {
  const zoneId = zone.id;
  const occupancy = useApiQuery(
    'GET /occupancy',
    { query: { zoneId } },
    { refetchInterval: 3_000, gcTime: 0 },
  );
  const url = location.origin + useApiUrl()('POST /counts');
  const command = (reading: object): string =>
    [
      `curl ${url}`,
      '-H "Authorization: Bearer $SECRET_KEY"',
      '-H "Content-Type: application/json"',
      `-d '${JSON.stringify({ counts: [{ zoneId, ...reading }] })}'`,
    ].join(' \\\n  ');
  return (
    <Modal opened onClose={onClose} title={`Door counter for ${zone.name}`} size={520}>
      <QueryStates query={occupancy}>{({ items: [now] }) => now && <Figure now={now} />}</QueryStates>
      <Fold title="Connect a counter or sensor">
        <Text size="sm" c="dimmed">
          Have it post each reading with a secret key, which an admin makes under Settings. Give each reading
          a <code>timestamp</code>, so that one sent twice counts once, and each door its own{' '}
          <code>counterId</code>.
        </Text>
        <Snippet
          label="A door: ins and outs since its last reading"
          code={command({ counterId: 'north', in: 3, out: 1 })}
        />
        <Snippet label="A sensor: how many are inside" code={command({ count: 42 })} />
      </Fold>
    </Modal>
  );
}
