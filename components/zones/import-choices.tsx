'use client';
import { Alert, Checkbox } from '@mantine/core';
import type { ReactNode } from 'react';
import { plural } from '@/lib/client/format';
import type { ZoneImportResult } from '@/lib/model/import';
import type { ImportOptions } from '../imports/use-import';

interface Props {
  result: ZoneImportResult;
  options: ImportOptions;
  change: (options: ImportOptions) => void;
}

export function MissingOffer({ result: { missing }, options, change }: Props): ReactNode {
  if (missing.length === 0) return null;
  const isOne = missing.length === 1;
  return (
    <Alert py={8} flex="none" role="status">
      {plural(missing.length, 'zone')} from this list {isOne ? 'is' : 'are'} no longer in the file.
      <Checkbox
        size="xs"
        mt={8}
        label={isOne ? 'Disable it' : 'Disable them'}
        description="A disabled zone counts nobody and triggers nothing. Its history is kept."
        checked={options.disableMissing ?? false}
        onChange={(event) => change({ disableMissing: event.currentTarget.checked })}
      />
    </Alert>
  );
}
