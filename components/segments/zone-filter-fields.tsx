'use client';
import { Text } from '@mantine/core';
import { type ReactNode, useMemo } from 'react';
import { useWatch } from 'react-hook-form';
import { useApp } from '@/lib/client/app-context';
import { useZoneTags, useZones } from '@/lib/client/zones';
import { DateTimeField } from '../ui/date-time-input';
import { FieldRow } from '../ui/field-list';
import { DurationField, NumberField, SelectField } from '../ui/fields';
import { namedOptions, optionsOf } from '../ui/options';
import { ZONE_FILTERS, hasDwell, hasSpan } from './filter-labels';
import type { FilterValues } from './segment-values';

const WHOLE = { allowDecimal: false, allowNegative: false, placeholder: 'Any' };

export function ZoneFilterFields({ name }: { name: string }): ReactNode {
  const { filterType, regionId, span }: Partial<FilterValues> = useWatch({ name }) ?? {};
  const type = filterType ?? '';
  const zones = useZones().data;
  const tags = useZoneTags();
  const appTimeZone = useApp().timeZone;
  const timeZone = zones?.find(({ id }) => id === regionId)?.timeZone ?? appTimeZone;
  const time = { timeZone, description: `${timeZone.replaceAll('_', ' ')} time` };
  const places = useMemo(() => {
    const known = new Set([...tags, ...(regionId?.startsWith('#') ? [regionId.slice(1)] : [])]);
    return [
      ...[...known].map((tag) => ({ value: `#${tag}`, label: `Any zone tagged ${tag}` })),
      ...namedOptions(zones),
    ];
  }, [zones, tags, regionId]);
  const spans = {
    rolling: 'Recently',
    dates: 'Between two times',
    ...((type === 'VISITS' || span === 'ever') && { ever: 'Ever' }),
  };
  return (
    <>
      <FieldRow>
        <SelectField
          name={`${name}.filterType`}
          label="The device"
          maxDropdownHeight={380}
          data={optionsOf(ZONE_FILTERS)}
        />
        <SelectField
          name={`${name}.regionId`}
          label="Zone"
          placeholder="Choose a zone or a tag"
          searchable
          limit={50}
          nothingFoundMessage="No zone matches"
          data={places}
        />
      </FieldRow>
      {type === 'VISITS' && (
        <FieldRow>
          <NumberField name={`${name}.minVisits`} label="Fewest visits" {...WHOLE} />
          <NumberField name={`${name}.maxVisits`} label="Most visits" {...WHOLE} />
        </FieldRow>
      )}
      {type.endsWith('_AT') && <DateTimeField name={`${name}.atTime`} label="At" {...time} />}
      {hasSpan(type) && (
        <FieldRow>
          <SelectField name={`${name}.span`} label="When" data={optionsOf(spans)} />
          {span === 'rolling' && (
            <DurationField name={`${name}.withinSeconds`} label="In the last" nullable />
          )}
          {span === 'dates' && <DateTimeField name={`${name}.from`} label="From" {...time} />}
          {span === 'dates' && <DateTimeField name={`${name}.to`} label="To" {...time} />}
          {hasDwell(type) && (
            <DurationField name={`${name}.minDwell`} label="Staying at least" placeholder="Any" nullable />
          )}
        </FieldRow>
      )}
      {(type === 'ENTERED' || type === 'EXITED') && (
        <Text size="xs" c="dimmed">
          This holds only at the moment that a campaign or a webhook is triggered, so it adds no one to the
          count.
        </Text>
      )}
    </>
  );
}
