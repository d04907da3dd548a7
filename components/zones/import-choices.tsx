'use client';
import { Alert, Checkbox, Chip, Group, Text } from '@mantine/core';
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

export function PropertyColumns({ result, options: { skipColumns = [] }, change }: Props): ReactNode {
  const used = Object.values(result.mapping);
  const [kept, skipped] = [new Set(result.propertyColumns), new Set(skipColumns)];
  const names = result.columns
    .map(({ name }) => name)
    .filter((name) => kept.has(name) || (skipped.has(name) && !used.includes(name)));
  if (names.length === 0) return null;
  return (
    <div role="group" aria-labelledby="keep-as-properties">
      <Text id="keep-as-properties" size="xs" fw={500}>
        Keep as properties
      </Text>
      <Text size="xs" c="dimmed" mb={6}>
        To search and filter by, and to pick a campaign’s zones.
      </Text>
      <Group gap={6}>
        {names.map((name) => (
          <Chip
            key={name}
            size="xs"
            radius="sm"
            variant="outline"
            checked={!skipped.has(name)}
            onChange={(keep) =>
              change({
                skipColumns: keep ? skipColumns.filter((other) => other !== name) : [...skipColumns, name],
              })
            }
          >
            {name}
          </Chip>
        ))}
      </Group>
    </div>
  );
}
