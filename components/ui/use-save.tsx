'use client';
import { Alert, Button } from '@mantine/core';
import { useMutation, useQueryClient } from '@tanstack/react-query';
import { type ReactNode, type SyntheticEvent, useState } from 'react';
import type { FieldValues, UseFormReturn } from 'react-hook-form';
import { ApiError } from '@/lib/client/api';
import { showProblem } from '@/lib/client/errors';
import { notifyDone } from './notify';

interface Saving {
  saving: boolean;
  onSubmit: (event: SyntheticEvent) => void;
  /** Offers to overwrite, once someone else turns out to have saved first. */
  notice: ReactNode;
}

function isStale(error: unknown): boolean {
  return (
    error instanceof ApiError &&
    error.status === 409 &&
    (error.problem.errors ?? []).every(({ field }) => field === 'version')
  );
}

/** Sends a form along with the version that it was opened on. */
export function useSave<Values extends FieldValues, Output>(
  form: UseFormReturn<Values, unknown, Output>,
  saved: { version: number } | undefined,
  send: (body: Output & { version?: number }) => Promise<{ name: string }>,
  onSaved: () => void,
  verb: () => string = () => 'Saved',
): Saving {
  const [openedOn] = useState(saved?.version);
  const queries = useQueryClient();
  const save = useMutation({
    mutationFn: send,
    onSuccess({ name }) {
      notifyDone(`${verb()} ${name}`);
      onSaved();
    },
    onError: (error) => (isStale(error) ? void queries.invalidateQueries() : showProblem(form, error)),
  });
  const submitAs = (version?: number): Saving['onSubmit'] =>
    form.handleSubmit((values) => save.mutate({ ...values, version }));
  return {
    saving: save.isPending,
    onSubmit: submitAs(openedOn),
    notice: isStale(save.error) && (
      <Alert color="yellow">
        Someone else changed this while you were editing. Cancel to see their version, or replace it.
        <Button display="block" size="xs" variant="default" mt="xs" onClick={submitAs()}>
          Replace it with mine
        </Button>
      </Alert>
    ),
  };
}
