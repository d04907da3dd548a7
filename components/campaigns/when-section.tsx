'use client';
import { Input, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatDate } from '@/lib/client/format';
import type { Zone } from '@/lib/model/zone';
import { DateTimeField } from '../ui/date-time-input';
import { FieldList, FieldRow } from '../ui/field-list';
import { DurationField, HoursField, SelectField, TextField } from '../ui/fields';
import { Fold } from '../ui/fold';
import { optionsOf } from '../ui/options';
import { Terms } from '../ui/terms';
import { useBandOptions } from '../zones/use-band-options';
import { useCampaignValue, useHasError } from './campaign-values';
import { isTriggered } from './describe-campaign';
import { DirectionField } from './direction-field';
import { Section } from './section';
import { SegmentField } from './segment-field';

const TRIGGERS = {
  enter: 'Enters the zone',
  exit: 'Leaves the zone',
  dwell: 'Stays, or stays away',
  cross: 'Crosses a Geoline',
  join: 'Joins a segment',
};

function TriggerFields({ covered }: { covered: Zone[] }): ReactNode {
  const hasBeacons = covered.some(({ beaconIds }) => beaconIds.length > 0);
  const { type, band } = useCampaignValue('trigger');
  const bands = useBandOptions();
  return (
    <FieldRow>
      <SelectField
        name="trigger.type"
        label="A device"
        description={type === 'cross' && <Terms>The zone needs a Geoline.</Terms>}
        data={optionsOf(TRIGGERS)}
      />
      {type === 'enter' && (hasBeacons || band) && (
        <SelectField
          name="trigger.band"
          label="And a beacon is at least as near as"
          placeholder="Any distance"
          clearable
          clearButtonProps={{ 'aria-label': 'Any distance' }}
          data={bands}
        />
      )}
      {type === 'join' && (
        <SegmentField name="trigger.segmentId" label="The segment joined" placeholder="Choose one" />
      )}
      {type === 'dwell' && (
        <>
          <SelectField
            name="trigger.dwellAfter"
            label="Counting time"
            data={optionsOf({ enter: 'Inside', exit: 'Away, after leaving' })}
          />
          <DurationField
            name="trigger.dwellSeconds"
            label="For"
            description="Counted from each device’s next entry or exit after you publish."
          />
        </>
      )}
      {type === 'cross' && <DirectionField zones={covered} />}
    </FieldRow>
  );
}

export function InAppEventFields({ name }: { name: string }): ReactNode {
  return (
    <FieldRow>
      <TextField
        name={`${name}.actionName`}
        label={<Terms>In-app event</Terms>}
        placeholder="viewed_product"
      />
      <TextField name={`${name}.itemId`} label="Item id" placeholder="Any item" />
    </FieldRow>
  );
}

function AttributionFields(): ReactNode {
  return (
    <>
      <InAppEventFields name="attribution" />
      <FieldRow>
        <DurationField name="attribution.windowSeconds" label="Is followed by a visit within" />
        <DurationField name="attribution.minDwellSeconds" label="That lasts at least" />
      </FieldRow>
    </>
  );
}

function SpanFields({ name, timeZone }: { name: string; timeZone: string }): ReactNode {
  return (
    <FieldRow>
      <DateTimeField name={`${name}.startsAt`} label="Starts" timeZone={timeZone} />
      <DateTimeField name={`${name}.endsAt`} label="Ends" timeZone={timeZone} />
    </FieldRow>
  );
}

export function WhenSection({ timeZone, covered }: { timeZone: string; covered: Zone[] }): ReactNode {
  const kind = useCampaignValue('kind');
  const { startsAt, endsAt, spans } = useCampaignValue('schedule');
  const isJoin = useCampaignValue('trigger').type === 'join' && isTriggered(kind);
  const dates = [
    startsAt && `From ${formatDate(startsAt, timeZone)}`,
    endsAt && `Until ${formatDate(endsAt, timeZone)}`,
  ];
  return (
    <Section title="When">
      {kind === 'attribution' ? (
        <AttributionFields />
      ) : (
        kind !== 'page' && <TriggerFields covered={covered} />
      )}
      <Input.Wrapper
        label="Weekly hours"
        labelElement="div"
        description={isJoin ? 'Read in the app’s time zone.' : 'Read in each zone’s own time zone.'}
      >
        <HoursField name="schedule.hours" />
      </Input.Wrapper>
      <Fold
        title="Dates"
        summary={
          spans?.length ? 'Several date ranges' : dates.filter(Boolean).join(' · ') || 'No start or end'
        }
        hasError={useHasError('schedule')}
      >
        <SpanFields name="schedule" timeZone={timeZone} />
        <FieldList name="schedule.spans" kind="date range" blank={{ startsAt: null, endsAt: null }}>
          {(name) => <SpanFields name={name} timeZone={timeZone} />}
        </FieldList>
        <Text size="xs" c="dimmed">
          In {timeZone.replaceAll('_', ' ')} time. Either end can be left open.
        </Text>
      </Fold>
    </Section>
  );
}
