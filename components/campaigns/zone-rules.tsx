'use client';
import { Autocomplete, Box, Stack, TagsInput, Text } from '@mantine/core';
import { type ReactNode, useMemo } from 'react';
import { useFieldArray, useFormContext, useWatch } from 'react-hook-form';
import { formatCount, plural } from '@/lib/client/format';
import { countValues, inOrder, useZonePropertyNames } from '@/lib/client/zone-properties';
import { useZones } from '@/lib/client/zones';
import { pickedZones } from '@/lib/engine/zone-choice';
import type { Zone } from '@/lib/model/zone';
import { zoneChoiceSchema } from '@/lib/model/zone-choice';
import { AddButton, Removable } from '../ui/field-list';
import { NumberField, SelectField, useField } from '../ui/fields';
import { optionsOf } from '../ui/options';
import classes from './campaigns.module.css';
import { BLANK_ZONE_TEST, type ZoneTestValues, zoneTestBody } from './zone-test-values';

const OPERATORS = {
  one_of: 'is one of',
  none_of: 'is none of',
  at_least: 'is at least',
  at_most: 'is at most',
};

function ValuesField({ name, counts }: { name: string; counts: Map<string, number> }): ReactNode {
  const field = useField(name);
  const values = useMemo(() => [...counts.keys()].sort(inOrder), [counts]);
  return (
    <TagsInput
      {...field}
      label="Values"
      placeholder={field.value.length > 0 ? undefined : 'Choose or type'}
      // A value such as "Austin, TX" holds a comma.
      splitChars={[]}
      limit={100}
      data={values}
      renderOption={({ option: { value } }) => (
        <>
          <Box flex={1}>{value}</Box>
          <Text size="xs" c="dimmed" ml="xs">
            {plural(counts.get(`${value}`) ?? 0, 'zone')}
          </Text>
        </>
      )}
    />
  );
}

function TestFields({ name, zones, names }: { name: string; zones: Zone[]; names: string[] }): ReactNode {
  const { setValue } = useFormContext();
  const property = useField(`${name}.property`);
  const operator: string = useWatch({ name: `${name}.operator` });
  const counts = useMemo(() => countValues(zones, property.value.trim()), [zones, property.value]);
  return (
    <div className={classes.zoneTest}>
      <Autocomplete
        {...property}
        label="Zone property"
        placeholder={names[0]}
        limit={100}
        data={names}
        onOptionSubmit={(next) =>
          next !== property.value && counts.size > 0 && setValue(`${name}.values`, [])
        }
      />
      <SelectField name={`${name}.operator`} label="Test" data={optionsOf(OPERATORS)} />
      {operator.endsWith('_of') ? (
        <ValuesField name={`${name}.values`} counts={counts} />
      ) : (
        <NumberField name={`${name}.value`} label="Number" thousandSeparator />
      )}
    </div>
  );
}

function Matches({ name, zones }: { name: string; zones: Zone[] }): ReactNode {
  const tests: ZoneTestValues[] = useWatch({ name }) ?? [];
  const choice = zoneChoiceSchema.safeParse({ zoneProperties: tests.map(zoneTestBody) }).data;
  if (!choice) return null;
  const { length } = pickedZones(choice, zones);
  return (
    <Text size="xs" role="status" c={length > 0 ? 'dimmed' : 'var(--mantine-color-yellow-text)'}>
      {formatCount(length)} of {plural(zones.length, 'zone')} {length === 1 ? 'matches' : 'match'}
      {tests.length > 1 && ' all of these'} now. Zones that match later join by themselves.
    </Text>
  );
}

/** Picks zones by their properties, from those that the app's zones have. */
export function ZoneRules({ name }: { name: string }): ReactNode {
  const zones = useZones().data;
  const { fields, append, remove } = useFieldArray({ name });
  const names = useZonePropertyNames();
  if (!zones || names.length + fields.length === 0) return null;
  return (
    <Stack gap="xs">
      {fields.length > 0 && (
        <Text size="sm" fw={500} mb={-6}>
          And every zone where
        </Text>
      )}
      {fields.map(({ id }, index) => (
        <Removable key={id} kind="zone property" onRemove={() => remove(index)}>
          <TestFields name={`${name}.${index}`} zones={zones} names={names} />
        </Removable>
      ))}
      {fields.length > 0 && <Matches name={name} zones={zones} />}
      <AddButton onClick={() => append(BLANK_ZONE_TEST, { focusName: `${name}.${fields.length}.property` })}>
        {fields.length > 0 ? 'Narrow by another property' : 'Pick zones by property'}
      </AddButton>
    </Stack>
  );
}
