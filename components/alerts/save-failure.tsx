'use client';
import { Alert, Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { ApiError } from '@/lib/client/api';

/** Why the rules were not saved, unless the reason belongs to a line of them. */
export function SaveFailure({ error, onReplace }: { error: Error | null; onReplace: () => void }): ReactNode {
  const refusal = error instanceof ApiError ? error.problem : undefined;
  if (!error || refusal?.errors) return null;
  if (refusal?.status !== 409) return <Alert color="red">{error.message}</Alert>;
  return (
    <Alert color="yellow">
      Someone else saved rules while you were editing. Theirs stay in Versions if you replace them.
      <Button display="block" size="xs" variant="default" mt="xs" onClick={onReplace}>
        Replace them with mine
      </Button>
    </Alert>
  );
}
