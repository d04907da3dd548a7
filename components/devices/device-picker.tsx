'use client';
import { Select } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { type ReactNode, useState } from 'react';
import { useApiQuery } from '@/lib/client/queries';
import type { KnownDevice } from '@/lib/model/device';

/** Searches the app's devices and hands over the one chosen. It keeps no choice of its own. */
export function DevicePicker({
  label,
  onPick,
}: {
  label: string;
  onPick: (device: KnownDevice) => void;
}): ReactNode {
  const [text, setText] = useState('');
  const [isOpen, setOpen] = useState(false);
  const [q] = useDebouncedValue(text, 200);
  const found = useApiQuery(
    'GET /devices',
    { query: { q, limit: 20 } },
    { enabled: isOpen, keepPrevious: true },
  );
  const devices = found.data?.items ?? [];
  return (
    <Select
      searchable
      aria-label={label}
      placeholder={label}
      value={null}
      data={devices.map(({ deviceId, alias }) => ({ value: deviceId, label: alias || deviceId }))}
      filter={({ options }) => options}
      nothingFoundMessage={found.isFetching ? 'Searching…' : 'No device matches'}
      onSearchChange={setText}
      onDropdownOpen={() => setOpen(true)}
      onChange={(id) => devices.filter(({ deviceId }) => deviceId === id).forEach(onPick)}
    />
  );
}
