'use client';
import { zodResolver } from '@hookform/resolvers/zod';
import { Button, MultiSelect, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { FormProvider, useForm, useWatch } from 'react-hook-form';
import { showProblem } from '@/lib/client/errors';
import { useAllPages, useApiMutation } from '@/lib/client/queries';
import { type ShareLink, shareLinkInputSchema } from '@/lib/model/share-link';
import { ChoiceField } from '../ui/choice-field';
import { FormError, TextField, useField } from '../ui/fields';

export type MadeLink = ShareLink & { url: string };

const SHOWS = [
  { value: 'counts', label: 'Counts', description: 'The numbers, on the map and its plans.' },
  {
    value: 'words',
    label: 'Words',
    description: 'Quiet, busy (from half its capacity) or full. No number and no map.',
  },
];

function ZonesField(): ReactNode {
  const { value, onChange, ...field } = useField('zoneIds');
  const inWords = useWatch({ name: 'shows' }) === 'words';
  const zones = useAllPages('GET /live/zones').data ?? [];
  const chosen: string[] = value ?? [];
  const offered = zones.filter(
    ({ id, capacity, hasOccupancy }) => !inWords || (capacity && hasOccupancy) || chosen.includes(id),
  );
  const every = inWords ? 'Every zone with a capacity' : 'Every zone';
  return (
    <MultiSelect
      label="Zones"
      placeholder={value ? undefined : every}
      nothingFoundMessage={inWords ? 'No such zone has a capacity' : 'No such zone'}
      searchable
      hidePickedOptions
      limit={50}
      data={offered.map(({ id, name }) => ({ value: id, label: name }))}
      {...field}
      value={chosen}
      onChange={(ids) => onChange(ids.length > 0 ? ids : null)}
    />
  );
}

export function ShareForm({ onMade }: { onMade: (link: MadeLink) => void }): ReactNode {
  const form = useForm({
    resolver: zodResolver(shareLinkInputSchema),
    defaultValues: { name: '', zoneIds: null, shows: 'counts' },
  });
  const create = useApiMutation('POST /share-links', {
    onSuccess(link) {
      form.resetField('name');
      onMade(link);
    },
    onError: (error) => showProblem(form, error),
  });
  return (
    <FormProvider {...form}>
      <form onSubmit={form.handleSubmit((body) => create.mutate({ body }))} noValidate>
        <Stack gap="sm">
          <TextField
            name="name"
            label="Who the link is for"
            placeholder="Gate screen"
            autoComplete="off"
            data-autofocus
          />
          <ZonesField />
          <ChoiceField name="shows" label="It shows" choices={SHOWS} />
          <FormError />
          <Button type="submit" ml="auto" loading={create.isPending}>
            Create link
          </Button>
        </Stack>
      </form>
    </FormProvider>
  );
}
