'use client';
import { Button, MultiSelect, Stack } from '@mantine/core';
import { IconMapSearch } from '@tabler/icons-react';
import { useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useCallback, useState } from 'react';
import { plural } from '@/lib/client/format';
import type { ImportAddresses } from '@/lib/model/address';
import type { ZoneImportResult } from '@/lib/model/import';
import type { ImportOptions } from '../imports/use-import';
import { LookUpDialog } from './look-up-dialog';

interface Props {
  result: ZoneImportResult;
  options: ImportOptions;
  change: (options: ImportOptions) => void;
}

/** For a table with no coordinates: which columns are the address, and the way to look it up. */
export function AddressOffer({
  result: { addresses, columns, format, mapping },
  options,
  change,
}: Props): ReactNode {
  const queries = useQueryClient();
  const [rows, setRows] = useState<ImportAddresses['pending'] | null>(null);
  const close = useCallback(() => {
    setRows(null);
    void queries.invalidateQueries({ queryKey: ['import'] });
  }, [queries]);
  const isUnplaced = ['csv', 'xlsx'].includes(format) && !mapping.geometry && !(mapping.lat && mapping.lon);
  if (!addresses && !isUnplaced) return null;
  const { pending = [], canLookUp } = addresses ?? {};
  return (
    <Stack gap="xs">
      <MultiSelect
        size="xs"
        label="Address"
        description="Its columns, from the street to the country."
        data={columns.map(({ name }) => name)}
        maxValues={10}
        value={options.addressColumns ?? addresses?.columns ?? []}
        onChange={(addressColumns) => change({ addressColumns })}
      />
      {canLookUp && pending.length > 0 && (
        <Button size="xs" leftSection={<IconMapSearch size={15} />} onClick={() => setRows(pending)}>
          Look up the address of {plural(pending.length, 'store')}
        </Button>
      )}
      {rows && <LookUpDialog rows={rows} onClose={close} />}
    </Stack>
  );
}
