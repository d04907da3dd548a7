'use client';
import { Button, Group, MultiSelect, Text } from '@mantine/core';
import { type ReactNode, useMemo } from 'react';
import { plural } from '@/lib/client/format';
import { useZoneTags, useZones } from '@/lib/client/zones';
import { FieldRow } from '../ui/field-list';
import { TagsField, useField } from '../ui/fields';
import { namedOptions } from '../ui/options';
import { ZoneRules } from './zone-rules';

/** Past this, a pill for each would bury the form. */
const MOST_PILLS = 40;

export function ZonesField({ name, label }: { name: string; label: string }): ReactNode {
  const zones = useZones().data;
  const { value, onChange, error, ref } = useField(name);
  const ids: string[] = value ?? [];
  const options = useMemo(() => namedOptions(zones), [zones]);
  const folded = ids.length > MOST_PILLS ? ids.slice(0, -MOST_PILLS / 4) : [];
  return (
    <div>
      <MultiSelect
        ref={ref}
        searchable
        hidePickedOptions
        limit={50}
        label={label}
        placeholder={ids.length === 0 ? 'Search by name' : undefined}
        nothingFoundMessage="No other zone matches"
        data={options}
        error={error}
        value={ids.slice(folded.length)}
        onChange={(shown) => onChange([...new Set([...folded, ...shown])])}
      />
      {folded.length > 0 && (
        <Group gap={4} mt={4}>
          <Text size="xs" c="dimmed">
            And {plural(folded.length, 'more zone')}.
          </Text>
          <Button variant="subtle" size="compact-xs" onClick={() => onChange([])}>
            Remove all
          </Button>
        </Group>
      )}
    </div>
  );
}

/** Every way to pick zones, for the fields of a campaign or, with a `prefix`, of its goal. */
export function ZoneChoiceFields({ prefix = '', label }: { prefix?: string; label: string }): ReactNode {
  const tags = useZoneTags();
  return (
    <>
      <FieldRow>
        <ZonesField name={`${prefix}zoneIds`} label={label} />
        <TagsField
          name={`${prefix}zoneTags`}
          label="And every zone tagged"
          data={tags}
          limit={50}
          placeholder="Tag"
        />
      </FieldRow>
      <ZoneRules name={`${prefix}zoneProperties`} />
    </>
  );
}
