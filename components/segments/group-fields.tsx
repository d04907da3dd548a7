'use client';
import { Group, Menu, MultiSelect, SegmentedControl, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useFieldArray, useWatch } from 'react-hook-form';
import { GROUP_LEVELS, type Segment } from '@/lib/model/segment';
import { HistoryTestFields, PropertyTestFields, TagExpressionField } from '../campaigns/audience-fields';
import { AddButton, Removable } from '../ui/field-list';
import { useField } from '../ui/fields';
import { namedOptions, optionsOf } from '../ui/options';
import { BLANK_FILTER, type FilterValues } from './segment-values';
import { ZoneFilterFields } from './zone-filter-fields';

const STARTS: Record<string, Partial<FilterValues>> = {
  'Where it is or was': { filterType: 'IN_BETWEEN' },
  'Number of visits': { filterType: 'VISITS', minVisits: 2 },
  Tags: { filterType: 'TAGS' },
  'A property': { filterType: 'PROPERTY' },
  'Campaign history': { filterType: 'CAMPAIGN', operator: 'at_least', withinSeconds: null },
};

function FilterFields({ name }: { name: string }): ReactNode {
  const type: FilterValues['filterType'] = useWatch({ name: `${name}.filterType` });
  if (type === 'TAGS') return <TagExpressionField name={`${name}.tags`} label="Has these tags" />;
  if (type === 'PROPERTY') return <PropertyTestFields name={name} />;
  return type === 'CAMPAIGN' ? <HistoryTestFields name={name} /> : <ZoneFilterFields name={name} />;
}

interface Props {
  /** The path to the group in the form: empty, or ending in a dot. */
  at: string;
  level: number;
  /** The segments that can be nested. */
  others: Segment[];
}

export function GroupFields({ at, level, others }: Props): ReactNode {
  const type = useField(`${at}segmentType`);
  const nested = useField(`${at}segmentIds`);
  const filters = useFieldArray({ name: `${at}filters` });
  const groups = useFieldArray({ name: `${at}groups` });
  const [isNesting, setNesting] = useState(false);
  const nestedIds: string[] = nested.value ?? [];
  const isAll = type.value === 'ALL';
  const isEmpty = filters.fields.length + groups.fields.length + nestedIds.length === 0;

  function stopNesting(): void {
    setNesting(false);
    nested.onChange([]);
  }

  return (
    <Stack gap="xs" role="group" aria-label={level === 0 ? 'Filters' : 'Group'}>
      <Group gap="xs" fz="sm">
        Match
        <SegmentedControl
          size="xs"
          aria-label="Match"
          data={optionsOf({ ALL: 'All', ANY: 'Any' })}
          value={type.value}
          onChange={type.onChange}
        />
        of these
      </Group>
      {filters.fields.map(({ id }, index) => (
        <Removable key={id} kind="filter" onRemove={() => filters.remove(index)}>
          <FilterFields name={`${at}filters.${index}`} />
        </Removable>
      ))}
      {(isNesting || nestedIds.length > 0) && (
        <Removable kind="segments" onRemove={stopNesting}>
          <MultiSelect
            label={`Is in ${isAll ? 'all' : 'any'} of these segments`}
            searchable
            nothingFoundMessage="No other segment matches"
            data={namedOptions(others.filter(({ id, hidden }) => !hidden || nestedIds.includes(id)))}
            value={nestedIds}
            error={nested.error}
            onChange={nested.onChange}
          />
        </Removable>
      )}
      {groups.fields.map(({ id }, index) => (
        <Removable key={id} kind="group" isGroup onRemove={() => groups.remove(index)}>
          <GroupFields at={`${at}groups.${index}.`} level={level + 1} others={others} />
        </Removable>
      ))}
      {isEmpty && (
        <Text size="sm" c="dimmed">
          With no filters, this holds {isAll ? 'every device' : 'no one'}.
        </Text>
      )}
      <Group gap="xs">
        <Menu position="bottom-start" returnFocus={false}>
          <Menu.Target>
            <AddButton>Add filter</AddButton>
          </Menu.Target>
          <Menu.Dropdown>
            {Object.entries(STARTS).map(([label, start]) => (
              <Menu.Item
                key={label}
                onClick={() => filters.append({ ...BLANK_FILTER, ...start }, { shouldFocus: false })}
              >
                {label}
              </Menu.Item>
            ))}
            <Menu.Item onClick={() => setNesting(true)}>Another segment</Menu.Item>
          </Menu.Dropdown>
        </Menu>
        {level < GROUP_LEVELS && (
          <AddButton
            onClick={() =>
              groups.append({
                id: null,
                segmentType: isAll ? 'ANY' : 'ALL',
                filters: [],
                segmentIds: [],
                groups: [],
              })
            }
          >
            Add group
          </AddButton>
        )}
      </Group>
    </Stack>
  );
}
