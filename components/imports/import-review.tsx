'use client';
import {
  Alert,
  Button,
  Checkbox,
  Flex,
  Group,
  NativeSelect,
  Paper,
  Progress,
  Stack,
  Text,
} from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { errorMessage } from '@/lib/client/errors';
import { formatCount, plural } from '@/lib/client/format';
import { notifyDone } from '../ui/notify';
import { ColumnPicker } from './column-picker';
import { Findings } from './findings';
import { useNotifyUndoable } from './undo';
import { type ImportOptions, type ImportResult, useImport } from './use-import';

const ENCODINGS = [
  { value: '', label: 'Work it out' },
  { value: 'windows-1252', label: 'Western European' },
  { value: 'windows-1250', label: 'Central European' },
  { value: 'windows-1251', label: 'Cyrillic' },
  { value: 'windows-1253', label: 'Greek' },
  { value: 'windows-1254', label: 'Turkish' },
  { value: 'windows-1255', label: 'Hebrew' },
  { value: 'windows-1256', label: 'Arabic' },
  { value: 'shift_jis', label: 'Japanese' },
  { value: 'gbk', label: 'Simplified Chinese' },
  { value: 'euc-kr', label: 'Korean' },
];

type Choices<Result> = (
  result: Result,
  options: ImportOptions,
  change: (options: ImportOptions) => void,
) => ReactNode;

export interface ReviewProps<Result> {
  kind: 'zone' | 'beacon' | 'device';
  file: File;
  columns: Record<string, string>;
  mainColumns: (result: Result) => string[];
  preview: (result: Result) => ReactNode;
  /** Above all else: what the person should decide on. */
  offers?: Choices<Result>;
  /** Below the columns that have a meaning. */
  moreColumns?: Choices<Result>;
  /** Inputs for the options that only this kind has. */
  moreOptions?: (options: ImportOptions, change: (options: ImportOptions) => void) => ReactNode;
  chooseAnother: ReactNode;
  onClose: () => void;
  onImported?: () => void;
}

function tally({ created, updated, unchanged = 0, rejected }: ImportResult): string {
  const parts = [
    `${formatCount(created)} new`,
    updated > unchanged && `${formatCount(updated - unchanged)} changed`,
    unchanged && `${formatCount(unchanged)} unchanged`,
    rejected.length && `${formatCount(rejected.length)} left out`,
  ];
  return parts.filter(Boolean).join(', ');
}

export function ImportReview<Result extends ImportResult>(props: ReviewProps<Result>): ReactNode {
  const { kind, file, columns, mainColumns, preview, moreOptions, chooseAnother, onClose, onImported } =
    props;
  const [options, setOptions] = useState<ImportOptions>({ keepIfEmpty: true });
  const notifyUndoable = useNotifyUndoable();
  const change = (changes: ImportOptions): void => setOptions({ ...options, ...changes });
  const { trial, run, sent } = useImport<Result>(kind, file, options);
  // An option that makes the file unreadable must leave the inputs there to put it right.
  const [result, setResult] = useState<Result>();
  if (trial.data && trial.data !== result) setResult(trial.data);
  const count = result ? result.created + result.updated : 0;
  const error = run.error ?? trial.error;
  const busy = trial.isFetching || run.isPending;
  const work = run.isPending ? 'Importing…' : 'Reading the file…';

  function finish(done: Result): void {
    const message = `Imported ${file.name}: ${tally(done)}`;
    if (done.importId) notifyUndoable(message, done.importId);
    else notifyDone(message);
    onImported?.();
    onClose();
  }

  return (
    <Stack>
      {result && (
        <Flex gap="lg" direction={{ base: 'column', sm: 'row' }} h={{ sm: 'min(540px, 100dvh - 260px)' }}>
          <Stack gap="sm" w={{ sm: 420 }} pr={4} style={{ overflowY: 'auto' }} inert={run.isPending}>
            {props.offers?.(result, options, change)}
            <Findings result={result} />
            {result.columns.length > 0 && (
              <ColumnPicker
                meanings={columns}
                main={mainColumns(result)}
                result={result}
                corrections={options.mapping ?? {}}
                onChange={(mapping) => change({ mapping })}
              />
            )}
            {props.moreColumns?.(result, options, change)}
            {moreOptions?.(options, change)}
            {result.updated > 0 && (
              <Checkbox
                size="xs"
                label="An empty cell clears what is there now"
                checked={!options.keepIfEmpty}
                onChange={(event) => change({ keepIfEmpty: !event.currentTarget.checked })}
              />
            )}
            <NativeSelect
              size="xs"
              label="Alphabet, if names look garbled"
              data={ENCODINGS}
              value={options.encoding ?? ''}
              onChange={(event) => change({ encoding: event.currentTarget.value })}
            />
          </Stack>
          <Paper withBorder flex={{ sm: 1 }} h={{ base: 260, sm: 'auto' }} style={{ overflow: 'hidden' }}>
            {preview(result)}
          </Paper>
        </Flex>
      )}
      {error && <Alert color="red">{errorMessage(error)}</Alert>}
      <Group gap="xs">
        <Group gap="sm" mr="auto" role="status">
          {busy && <Progress w={140} value={sent * 100} animated={sent === 1} aria-label="Progress" />}
          <Text size="sm" fw={500}>
            {busy ? (sent < 1 ? 'Uploading…' : work) : result && !trial.error && tally(result)}
          </Text>
        </Group>
        {!run.isPending && chooseAnother}
        <Button
          disabled={count === 0 || trial.isFetching || trial.isError}
          loading={run.isPending}
          onClick={() => run.mutate(undefined, { onSuccess: finish })}
        >
          Import {count ? plural(count, kind) : `${kind}s`}
        </Button>
      </Group>
    </Stack>
  );
}
