'use client';
import { Checkbox, MultiSelect, SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { useWatch } from 'react-hook-form';
import { useAllPages } from '@/lib/client/queries';
import { WEBHOOK_EVENTS, type WebhookFields } from '@/lib/model/webhook';
import { NumberField, SelectField, TextField, useField } from '../ui/fields';
import { EVENT_NAMES, isInColocator } from './event-names';

function SegmentsField(): ReactNode {
  const segments = useAllPages('GET /segments').data ?? [];
  const field = useField('segmentIds');
  return (
    <MultiSelect
      {...field}
      label="Segments to watch"
      description="Joins and leaves are sent for these only."
      placeholder={segments.length > 0 ? 'Choose segments' : 'This app has no segments yet'}
      searchable
      data={segments.map(({ id, name }) => ({ value: id, label: name }))}
    />
  );
}

/** Which events are sent, and the settings that only some of them need. */
export function EventFields(): ReactNode {
  const isColocator = useWatch<WebhookFields>({ name: 'format' }) === 'colocator';
  const { ref, ...field } = useField('events');
  const has = (prefix: string): boolean =>
    !isColocator && (field.value as string[]).some((type) => type.startsWith(prefix));
  return (
    <>
      <Checkbox.Group {...field} label="Events">
        <SimpleGrid cols={{ base: 2, xs: 3 }} spacing="xs" my={6}>
          {WEBHOOK_EVENTS.filter((type) => !isColocator || isInColocator(type)).map((type, index) => (
            <Checkbox key={type} ref={index === 0 ? ref : undefined} value={type} label={EVENT_NAMES[type]} />
          ))}
        </SimpleGrid>
      </Checkbox.Group>
      {has('campaign.') && (
        <SelectField
          name="campaignKind"
          label="Campaigns"
          placeholder="Every kind"
          clearable
          clearButtonProps={{ 'aria-label': 'Every kind' }}
          data={[
            { value: 'notification', label: 'Notifications only' },
            { value: 'listening', label: 'Listening campaigns only' },
          ]}
        />
      )}
      {has('segment.') && <SegmentsField />}
      {isColocator && (
        <>
          <TextField
            name="zoneChangesUrl"
            nullable
            label="Address for zone changes"
            description="Zone changes are sent only if this is filled in."
          />
          <SimpleGrid cols={2}>
            <TextField
              name="authKey"
              nullable
              label="Auth key"
              description="Repeated in every message."
              autoComplete="off"
            />
            <NumberField name="flushSeconds" label="Seconds between batches" />
          </SimpleGrid>
        </>
      )}
    </>
  );
}
