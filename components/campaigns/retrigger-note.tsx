'use client';
import { Anchor, Button, Group, Modal, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { FormProvider, useForm } from 'react-hook-form';
import { useCan } from '@/lib/client/app-context';
import { showProblem } from '@/lib/client/errors';
import { formatDuration, plural } from '@/lib/client/format';
import { useApiMutation } from '@/lib/client/queries';
import type { Zone } from '@/lib/model/zone';
import { DurationField, FormError, SwitchField } from '../ui/fields';
import { Terms } from '../ui/terms';

type Retrigger = Pick<Zone, 'retriggerSeconds' | 'checkOut'>;

function RetriggerForm({
  zones,
  start,
  onDone,
}: {
  zones: Zone[];
  start: Retrigger;
  onDone: () => void;
}): ReactNode {
  const form = useForm<Retrigger>({ defaultValues: start });
  const save = useApiMutation('POST /zones/bulk', {
    invalidates: ['/zones', '/campaigns'],
    onSuccess: onDone,
    onError: (error) => showProblem(form, error),
  });
  const submit = form.handleSubmit((set) => save.mutate({ body: { ids: zones.map(({ id }) => id), set } }));
  return (
    <FormProvider {...form}>
      <Stack component="form" onSubmit={submit}>
        <Text size="sm">
          These belong to the zone, so they are saved at once and apply to all of its campaigns.
        </Text>
        <DurationField
          name="retriggerSeconds"
          label="Can trigger again after"
          description={<Terms>For each device. Also called MRT.</Terms>}
        />
        <SwitchField
          name="checkOut"
          label={<Terms>Check-out</Terms>}
          description="On, that time runs from leaving. Off, it runs from the firing, and leaving triggers nothing."
        />
        <FormError />
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={onDone}>
            Cancel
          </Button>
          <Button type="submit" loading={save.isPending}>
            Save {plural(zones.length, 'zone')}
          </Button>
        </Group>
      </Stack>
    </FormProvider>
  );
}

/** The zones' own limit on triggering, which applies before the campaign's. */
export function RetriggerNote({ covered }: { covered: Zone[] }): ReactNode {
  const canEdit = useCan('campaigns:write');
  const [isOpen, setOpen] = useState(false);
  const [first] = covered;
  if (!first) return null;
  const { retriggerSeconds, checkOut } = first;
  const isSame = covered.every(
    (zone) => zone.retriggerSeconds === retriggerSeconds && zone.checkOut === checkOut,
  );
  const again = retriggerSeconds
    ? `${formatDuration(retriggerSeconds)} after ${checkOut ? 'the device leaves' : 'it last did'}`
    : 'on every visit';
  return (
    <>
      <Text size="xs" c="dimmed">
        {isSame && (covered.length === 1 ? first.name : 'Each zone')}
        <Terms>
          {isSame
            ? ` can trigger again ${again}; check-out is ${checkOut ? 'on' : 'off'}. `
            : 'The zones have different re-trigger times or check-out settings. '}
        </Terms>
        {canEdit && (
          <Anchor component="button" type="button" size="xs" underline="always" onClick={() => setOpen(true)}>
            Change re-trigger time
          </Anchor>
        )}
      </Text>
      <Modal title="Re-trigger time and check-out" opened={isOpen} onClose={() => setOpen(false)}>
        <RetriggerForm zones={covered} start={{ retriggerSeconds, checkOut }} onDone={() => setOpen(false)} />
      </Modal>
    </>
  );
}
