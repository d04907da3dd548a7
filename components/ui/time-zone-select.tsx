'use client';
import { Select, type SelectProps } from '@mantine/core';
import { type ReactNode, useMemo } from 'react';

export function TimeZoneSelect(props: SelectProps): ReactNode {
  const { value } = props;
  const data = useMemo(() => {
    // The browser lists one name for each zone; the saved one may be another.
    const names = new Set(['UTC', ...Intl.supportedValuesOf('timeZone'), ...(value ? [value] : [])]);
    return [...names].map((name) => ({ value: name, label: name.replaceAll('_', ' ') }));
  }, [value]);
  return (
    <Select
      searchable
      allowDeselect={false}
      limit={60}
      nothingFoundMessage="Try a nearby city"
      data={data}
      {...props}
    />
  );
}
