'use client';
import { MultiSelect, Select, SimpleGrid, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useFormContext, useWatch } from 'react-hook-form';
import { DurationField, NumberField, SelectField, useField } from '../../ui/fields';
import { optionsOf } from '../../ui/options';
import { KINDS, KIND_NAMES, type KindName, type RuleKind } from '../starters';
import type { Surroundings } from '../warnings/warning';
import { type RuleValues, ZONELESS } from './rule-values';

const KIND_OPTIONS = KIND_NAMES.map((value) => ({ value, label: KINDS[value].name }));
const OPERATOR_OPTIONS = optionsOf({ greaterThan: 'is over', greaterThanInclusive: 'is at least' });

interface Props {
  zones: Surroundings['zones'];
  /** The rule names its zones, where the form would use their ids. */
  isByName: boolean;
}

function ZonesField({ zones = [], isByName }: Props): ReactNode {
  const { value, onChange } = useField('zones');
  const chosen = value as string[];
  const labels = new Map(chosen.map((key) => [key, isByName ? key : 'A disabled or deleted zone']));
  for (const { id, name } of zones) labels.set(isByName ? name : id, name);
  return (
    <MultiSelect
      label="Zones"
      placeholder={chosen.length > 0 ? undefined : 'Every zone'}
      searchable
      limit={100}
      nothingFoundMessage="No enabled zone has that name"
      data={[...labels].map(([key, label]) => ({ value: key, label }))}
      value={chosen}
      onChange={onChange}
    />
  );
}

export function ConditionFields(props: Props): ReactNode {
  const { getValues, setValue } = useFormContext<RuleValues>();
  const name = useWatch<RuleValues, 'kind'>({ name: 'kind' }) as KindName;
  const kind: RuleKind = KINDS[name];

  /** Words that were typed stay. Those that came with the old kind give way to the new one's. */
  function changeKind(next: KindName): void {
    for (const key of ['name', 'text', 'style'] as const)
      if (getValues(key) === kind[key]) setValue(key, KINDS[next][key]);
    setValue('limit', KINDS[next].limit);
    setValue('kind', next);
  }

  return (
    <>
      <Select
        label="Watch for"
        allowDeselect={false}
        maxDropdownHeight={320}
        data={KIND_OPTIONS}
        value={name}
        onChange={(next) => next !== name && changeKind(next as KindName)}
      />
      <div>
        <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="xs">
          <SelectField name="operator" label={kind.asks} data={OPERATOR_OPTIONS} />
          {kind.unit ? (
            <NumberField key={name} name="limit" label="Limit" suffix={kind.unit} allowNegative={false} />
          ) : (
            <DurationField name="limit" label="Limit" nullable />
          )}
        </SimpleGrid>
        {kind.help && (
          <Text size="xs" c="dimmed" mt={4}>
            {kind.help}
          </Text>
        )}
      </div>
      {name !== ZONELESS && <ZonesField {...props} />}
    </>
  );
}
