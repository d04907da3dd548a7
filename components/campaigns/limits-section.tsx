'use client';
import { Autocomplete } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatDuration } from '@/lib/client/format';
import { useAllPages } from '@/lib/client/queries';
import type { Zone } from '@/lib/model/zone';
import { FieldRow } from '../ui/field-list';
import { DurationField, NumberField, useField } from '../ui/fields';
import { Fold } from '../ui/fold';
import { Terms } from '../ui/terms';
import { useCampaignValue, useHasError } from './campaign-values';
import { RetriggerNote } from './retrigger-note';
import { Section } from './section';

const WHOLE = { allowDecimal: false, allowNegative: false };

function GroupField(): ReactNode {
  const field = useField('limits.group');
  const groups = useAllPages('GET /campaigns').data?.flatMap(({ limits }) => limits.group ?? []);
  return (
    <Autocomplete
      {...field}
      value={field.value ?? ''}
      label="Group"
      placeholder="None"
      description="Campaigns in one group share these counters."
      data={[...new Set(groups)]}
    />
  );
}

export function PriorityField(): ReactNode {
  return (
    <NumberField
      name="priority"
      label="Priority"
      description="When campaigns compete, the highest goes first."
      allowDecimal={false}
    />
  );
}

export function LimitsSection({ covered }: { covered: Zone[] }): ReactNode {
  const { minEvents, cooldownSeconds, group } = useCampaignValue('limits');
  const priority = useCampaignValue('priority');
  const summary = [
    cooldownSeconds && `${formatDuration(cooldownSeconds)} apart`,
    minEvents && `From trigger ${minEvents}`,
    group && `Group ${group}`,
    priority && `Priority ${priority}`,
  ];
  return (
    <Section title="How often">
      <FieldRow>
        <NumberField
          name="limits.maxEvents"
          label={<Terms>Most firings per device</Terms>}
          placeholder="No limit"
          {...WHOLE}
        />
        <DurationField name="limits.maxEventsPeriodSeconds" label="In any" placeholder="Ever" nullable />
      </FieldRow>
      <RetriggerNote covered={covered} />
      <Fold
        title="Cooldown, group and priority"
        summary={summary.filter(Boolean).join(' · ') || 'None'}
        hasError={useHasError('limits', 'priority')}
      >
        <DurationField
          name="limits.cooldownSeconds"
          label="Cooldown between firings"
          description="The least time from one to the next, for each device."
          placeholder="None"
          nullable
        />
        <FieldRow>
          <NumberField
            name="limits.minEvents"
            label="Start at trigger number"
            placeholder="1"
            description="3 waits for a device’s third visit."
            {...WHOLE}
          />
          <DurationField
            name="limits.minEventsPeriodSeconds"
            label="Counting the last"
            placeholder="Ever"
            nullable
          />
        </FieldRow>
        <FieldRow>
          <GroupField />
          <PriorityField />
        </FieldRow>
      </Fold>
    </Section>
  );
}
