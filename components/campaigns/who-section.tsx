'use client';
import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { plural } from '@/lib/client/format';
import type { CampaignFields } from '@/lib/model/campaign';
import { FieldList, FieldRow, OptionalFields } from '../ui/field-list';
import { DurationField, NumberField, SelectField, SwitchField } from '../ui/fields';
import { Fold } from '../ui/fold';
import { SpeedField } from '../ui/measure-fields';
import { optionsOf } from '../ui/options';
import { Terms } from '../ui/terms';
import {
  BLANK_HISTORY_TEST,
  BLANK_PROPERTY_TEST,
  HistoryTestFields,
  PropertyTestFields,
  TagExpressionField,
} from './audience-fields';
import { useCampaignValue, useHasError } from './campaign-values';
import { describeConditions } from './describe-campaign';
import { Section } from './section';
import { SegmentField } from './segment-field';

function ConditionFields(): ReactNode {
  return (
    <>
      <OptionalFields
        name="conditions.fenceShare"
        label="Has reached a share of the zone’s fences"
        start={{ percent: 100, withinSeconds: 1_800, inOrder: false }}
      >
        <Text size="xs" c="dimmed">
          <Terms>For a zone with several fences, such as the stops of a trail.</Terms>
        </Text>
        <FieldRow>
          <NumberField name="conditions.fenceShare.percent" label="At least" suffix="%" />
          <DurationField name="conditions.fenceShare.withinSeconds" label="Within" />
        </FieldRow>
        <SwitchField name="conditions.fenceShare.inOrder" label="In the order that the zone lists them" />
      </OptionalFields>
      <OptionalFields
        name="conditions.speed"
        label="Is within a speed range"
        start={{ minMetersPerSecond: null, maxMetersPerSecond: 2.5 }}
      >
        <FieldRow>
          <SpeedField name="conditions.speed.minMetersPerSecond" label="Lowest speed" placeholder="Any" />
          <SpeedField name="conditions.speed.maxMetersPerSecond" label="Top speed" placeholder="Any" />
        </FieldRow>
      </OptionalFields>
      <OptionalFields
        name="conditions.earnedActivity"
        label="Has earned it by an activity today"
        start={{ activity: 'cycling', readings: 3, trialSeconds: 90, vehicleSeconds: 300, tellsLoss: null }}
      >
        <FieldRow>
          <SelectField
            name="conditions.earnedActivity.activity"
            label="Activity"
            data={optionsOf({ walking: 'Walking', running: 'Running', cycling: 'Cycling' })}
          />
          <DurationField name="conditions.earnedActivity.trialSeconds" label="Kept up for" />
        </FieldRow>
        <FieldRow>
          <NumberField
            name="conditions.earnedActivity.readings"
            label="Readings in a row"
            description="Before a change of activity is believed."
            allowDecimal={false}
          />
          <DurationField name="conditions.earnedActivity.vehicleSeconds" label="Lost in a vehicle after" />
        </FieldRow>
        <SwitchField
          name="conditions.earnedActivity.tellsLoss"
          label="Tell the device when it loses the reward"
        />
      </OptionalFields>
    </>
  );
}

export function WhoSection({ conditions }: Pick<CampaignFields, 'conditions'>): ReactNode {
  const { properties, history } = useCampaignValue('audience');
  const tests = (properties?.length ?? 0) + (history?.length ?? 0);
  const summary = describeConditions(conditions)
    .join(', ')
    .replace(/^./, (letter) => letter.toUpperCase());
  return (
    <Section title="Who">
      <SegmentField
        name="audience.segmentId"
        label="Segment"
        placeholder="Everyone"
        clearable
        clearButtonProps={{ 'aria-label': 'Everyone' }}
      />
      <TagExpressionField name="audience.tags" label="With these tags" />
      <div>
        <Fold
          title="Properties and history"
          summary={tests ? plural(tests, 'test') : 'Any'}
          hasError={useHasError('audience') && tests > 0}
        >
          <FieldList name="audience.properties" kind="property test" blank={BLANK_PROPERTY_TEST}>
            {(name) => <PropertyTestFields name={name} />}
          </FieldList>
          <FieldList name="audience.history" kind="history test" blank={BLANK_HISTORY_TEST}>
            {(name) => <HistoryTestFields name={name} />}
          </FieldList>
        </Fold>
        <Fold title="Conditions" summary={summary || 'None'} hasError={useHasError('conditions')}>
          <ConditionFields />
        </Fold>
      </div>
    </Section>
  );
}
