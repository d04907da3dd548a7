import { useDebouncedValue } from '@mantine/hooks';
import {
  type UseMutationResult,
  type UseQueryResult,
  keepPreviousData,
  useMutation,
  useQuery,
} from '@tanstack/react-query';
import { useId, useState } from 'react';
import { urlOf } from '@/lib/client/api';
import { useApp } from '@/lib/client/app-context';
import { useInvalidate } from '@/lib/client/queries';
import { upload } from '@/lib/client/upload';
import type { DeviceImportOptions } from '@/lib/model/device-import';
import type { ZoneImportOptions, ZoneImportResult } from '@/lib/model/import';
import { LIMITS } from '@/lib/model/limits';
import type { ImportRecord } from '@/lib/model/undo';

export type ImportResult = Pick<
  ZoneImportResult,
  'created' | 'updated' | 'rejected' | 'warnings' | 'columns' | 'mapping'
> &
  Partial<Pick<ZoneImportResult, 'importId' | 'unchanged'>>;
export type ImportOptions = Omit<ZoneImportOptions, 'mapping'> &
  Pick<DeviceImportOptions, 'replaceTags'> & { mapping?: Record<string, string | null> };

interface Import<Result> {
  /** A dry run, repeated whenever the options change. */
  trial: UseQueryResult<Result>;
  run: UseMutationResult<Result, Error, void>;
  /** How much of the file has gone, from 0 to 1. */
  sent: number;
}

export function useImport<Result extends ImportResult>(
  kind: ImportRecord['kind'],
  file: File,
  options: ImportOptions,
): Import<Result> {
  const appId = useApp().id;
  const invalidate = useInvalidate();
  const [sent, setSent] = useState(0);
  const [updates, setUpdates] = useState(false);
  const [tag] = useDebouncedValue(options.tag?.trim() || undefined, 600);

  async function send(dryRun: boolean): Promise<Result> {
    if (file.size > LIMITS.fileBytes) {
      throw new Error(
        `A file can be at most ${LIMITS.fileBytes / 2 ** 20} MB. Split this one, or zip a KML as KMZ.`,
      );
    }
    setSent(0);
    const query = {
      ...options,
      tag: options.tag?.trim(),
      mapping: JSON.stringify(options.mapping),
      skipColumns: JSON.stringify(options.skipColumns),
      addressColumns: JSON.stringify(options.addressColumns),
      filename: file.name,
      dryRun,
    };
    return upload(urlOf(`POST /${kind}s/import`, { appId, query }), file, setSent);
  }

  const trial = useQuery({
    // A tag shows in the preview only as a change, so with nothing to change, typing one does not send the file again.
    queryKey: ['import', useId(), { ...options, tag: updates ? tag : undefined }],
    async queryFn() {
      const result = await send(true);
      setUpdates(result.updated > 0);
      return result;
    },
    placeholderData: keepPreviousData,
    refetchOnWindowFocus: false,
    structuralSharing: false,
    gcTime: 0,
  });
  const run = useMutation({
    mutationFn: () => send(false),
    onSuccess: () => invalidate(`/${kind}s`, '/venues'),
  });
  return { trial, run, sent };
}
