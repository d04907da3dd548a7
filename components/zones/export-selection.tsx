'use client';
import { Button, Menu } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useApi } from '@/lib/client/queries';
import type { ExportFormat } from '@/lib/model/import';
import { notifyError } from '../ui/notify';

const FORMATS: [ExportFormat, string][] = [
  ['csv', 'CSV'],
  ['geojson', 'GeoJSON'],
  ['kml', 'KML'],
];

/** A link cannot carry thousands of ids, so the file is fetched and then handed to the browser. */
export function ExportSelection({ ids }: { ids: string[] }): ReactNode {
  const call = useApi();
  const download = useMutation({
    async mutationFn(format: ExportFormat) {
      const reply = await call('POST /zones/export', { body: { ids, format } });
      const href = URL.createObjectURL(await reply.blob());
      Object.assign(document.createElement('a'), { href, download: `zones.${format}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    },
    onError: notifyError,
  });
  return (
    <Menu position="bottom-end">
      <Menu.Target>
        <Button size="compact-xs" h={26} px="xs" variant="default" loading={download.isPending}>
          Export
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        {FORMATS.map(([format, label]) => (
          <Menu.Item key={format} onClick={() => download.mutate(format)}>
            As {label}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
