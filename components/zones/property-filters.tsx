'use client';
import { Box, Button, CloseButton, Group, Menu, MultiSelect, Select, Text } from '@mantine/core';
import { IconColumns3, IconFilter } from '@tabler/icons-react';
import { type ReactNode, useMemo, useState } from 'react';
import { plural } from '@/lib/client/format';
import { countValues, inOrder, useZonePropertyNames } from '@/lib/client/zone-properties';
import type { ZoneFilter } from './use-zone-filter';

function ValueFilter({
  name,
  filter,
  isNew,
}: {
  name: string;
  filter: ZoneFilter;
  isNew: boolean;
}): ReactNode {
  const { zones = [], where } = filter;
  const counts = useMemo(() => countValues(zones, name), [zones, name]);
  const values = useMemo(() => [...counts.keys()].sort(inOrder), [counts]);
  const { [name]: chosen = [], ...others } = where;
  return (
    <Group gap={6} wrap="nowrap">
      <Text size="sm" fw={500} maw={110} truncate flex="none">
        {name}
      </Text>
      <MultiSelect
        flex={1}
        miw={0}
        aria-label={`Filter by ${name}`}
        placeholder={chosen.length > 0 ? undefined : 'is any of…'}
        searchable
        hidePickedOptions
        autoFocus={isNew}
        defaultDropdownOpened={isNew}
        limit={100}
        nothingFoundMessage="No zone has that value"
        data={values}
        value={chosen}
        onChange={(next) => filter.set({ where: { ...where, [name]: next } })}
        renderOption={({ option: { value } }) => (
          <>
            <Box flex={1}>{value}</Box>
            <Text size="xs" c="dimmed" ml="xs">
              {plural(counts.get(`${value}`) ?? 0, 'zone')}
            </Text>
          </>
        )}
      />
      <CloseButton
        aria-label={`Stop filtering by ${name}`}
        onClick={() => filter.set({ where: Object.keys(others).length > 0 ? others : null })}
      />
    </Group>
  );
}

/** Narrows the list by the zones' properties, and chooses which of them its rows show. */
export function PropertyFilters({ filter }: { filter: ZoneFilter }): ReactNode {
  const names = useZonePropertyNames();
  const [added, setAdded] = useState<string | null>(null);
  const { where, shown, show } = filter;
  const filtered = Object.keys(where);
  if (names.length + filtered.length === 0) return null;
  return (
    <>
      <Group gap={6} wrap="nowrap">
        <Select
          key={added}
          flex={1}
          aria-label="Filter by property"
          placeholder="Filter by property"
          leftSection={<IconFilter size={15} />}
          searchable
          limit={100}
          data={names.filter((name) => !filtered.includes(name))}
          value={null}
          onChange={(name) => {
            setAdded(name);
            if (name) filter.set({ where: { ...where, [name]: [] } });
          }}
        />
        <Menu position="bottom-end" closeOnItemClick={false}>
          <Menu.Target>
            <Button variant="default" px="xs" leftSection={<IconColumns3 size={15} />}>
              Show
            </Button>
          </Menu.Target>
          <Menu.Dropdown mah={360} maw={280} style={{ overflowY: 'auto' }}>
            <Menu.Label>Under each zone’s name</Menu.Label>
            {names.map((name) => (
              <Menu.CheckboxItem
                key={name}
                checked={shown.includes(name)}
                onChange={(on) => show(on ? [...shown, name] : shown.filter((other) => other !== name))}
              >
                {name}
              </Menu.CheckboxItem>
            ))}
          </Menu.Dropdown>
        </Menu>
      </Group>
      {filtered.map((name) => (
        <ValueFilter key={name} name={name} filter={filter} isNew={name === added} />
      ))}
    </>
  );
}
