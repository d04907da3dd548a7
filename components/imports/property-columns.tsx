'use client';
import { Chip, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { ImportOptions, ImportResult } from './use-import';

interface Props {
  result: ImportResult & { propertyColumns: string[] };
  options: ImportOptions;
  change: (options: ImportOptions) => void;
  /** What properties are good for. */
  purpose: string;
  /** Columns that are kept whatever is chosen. */
  fixed?: string[];
  noteOn?: (column: string) => string | undefined;
}

export function PropertyColumns({
  result,
  options: { skipColumns = [] },
  change,
  purpose,
  fixed = [],
  noteOn,
}: Props): ReactNode {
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
        {purpose}
      </Text>
      <Group gap={6}>
        {names.map((name) => (
          <Chip
            key={name}
            size="xs"
            radius="sm"
            variant="outline"
            checked={!skipped.has(name) || fixed.includes(name)}
            disabled={fixed.includes(name)}
            onChange={(keep) =>
              change({
                skipColumns: keep ? skipColumns.filter((other) => other !== name) : [...skipColumns, name],
              })
            }
          >
            {[name, noteOn?.(name)].filter(Boolean).join(' · ')}
          </Chip>
        ))}
      </Group>
    </div>
  );
}
