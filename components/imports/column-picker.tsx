'use client';
import { NativeSelect, SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { Fold } from '../ui/fold';
import type { ImportResult } from './use-import';

interface Props {
  /** Each meaning that a column can have, with its name for people. */
  meanings: Record<string, string>;
  /** The meanings that are offered even when no column was guessed for them. */
  main: string[];
  result: ImportResult;
  corrections: Record<string, string | null>;
  onChange: (corrections: Record<string, string | null>) => void;
}

export function ColumnPicker({ meanings, main, result, corrections, onChange }: Props): ReactNode {
  const mapping = { ...result.mapping, ...corrections };
  const options = [
    { value: '', label: 'Not in this file' },
    ...result.columns.map(({ name }) => ({ value: name, label: name })),
  ];
  const isUpFront = (meaning: string): boolean => main.includes(meaning) || Boolean(result.mapping[meaning]);
  const pickers = (upFront: boolean): ReactNode => (
    <SimpleGrid cols={2} spacing="xs">
      {Object.entries(meanings)
        .filter(([meaning]) => isUpFront(meaning) === upFront)
        .map(([meaning, label]) => (
          <NativeSelect
            key={meaning}
            size="xs"
            label={label}
            data={options}
            value={mapping[meaning] ?? ''}
            description={result.columns.find(({ name }) => name === mapping[meaning])?.samples.join(', ')}
            styles={{ description: { overflow: 'hidden', textOverflow: 'ellipsis', whiteSpace: 'nowrap' } }}
            onChange={(event) => onChange({ ...corrections, [meaning]: event.currentTarget.value || null })}
          />
        ))}
    </SimpleGrid>
  );
  return (
    <>
      {pickers(true)}
      {!Object.keys(meanings).every(isUpFront) && <Fold title="More columns">{pickers(false)}</Fold>}
    </>
  );
}
