'use client';
import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import * as z from 'zod';
import { formatDuration } from '@/lib/client/format';
import { useApiMutation } from '@/lib/client/queries';
import { keyKindSchema } from '@/lib/model/app';
import { nameSchema } from '@/lib/model/common';
import type { CreatedKey, Key } from '@/lib/model/key';
import { STANDING_NAMES } from '@/lib/model/permissions';
import { DAY_MS } from '@/lib/model/time';
import { ChoiceField } from '../ui/choice-field';
import { SelectField, TextField } from '../ui/fields';
import { FormDialog } from '../ui/form-dialog';
import { KEY_USES } from './key-uses';

const KINDS = keyKindSchema.options.map((value) => ({
  value,
  label: STANDING_NAMES[value],
  description: KEY_USES[value],
}));
const LIFETIMES = [0, 1, 7, 30, 90, 365].map((days) => ({
  value: `${days}`,
  label: days ? `In ${formatDuration(days * 86_400)}` : 'Never',
}));
const OVERLAPS = [0, 3_600, 86_400, 7 * 86_400, 30 * 86_400, 90 * 86_400].map((seconds) => ({
  value: `${seconds}`,
  label: seconds ? `In ${formatDuration(seconds)}` : 'At once',
}));

/** A number of days in the form, and a time in the request. */
const expiresAt = z.coerce.number().transform((days) => (days ? Date.now() + days * DAY_MS : null));

interface Props {
  onCreated: (key: CreatedKey) => void;
  onClose: () => void;
}

export function NewKeyDialog({ onCreated, onClose }: Props): ReactNode {
  const create = useApiMutation('POST /keys', { onSuccess: onCreated });
  return (
    <FormDialog
      title="New key"
      schema={z.object({ name: nameSchema, kind: keyKindSchema, expiresAt })}
      defaultValues={{ name: '', kind: 'read', expiresAt: '0' }}
      submitLabel="Create key"
      onSubmit={(body) => create.mutateAsync({ body })}
      onClose={onClose}
    >
      <TextField name="name" label="Name" placeholder="Who or what will use it" data-autofocus />
      <ChoiceField name="kind" label="Kind" choices={KINDS} />
      <SelectField name="expiresAt" label="Expires" data={LIFETIMES} />
    </FormDialog>
  );
}

export function RotateKeyDialog({ old, onCreated, onClose }: Props & { old: Key }): ReactNode {
  const rotate = useApiMutation('POST /keys/{id}/rotate', { onSuccess: onCreated });
  const isPublic = old.kind === 'public';
  return (
    <FormDialog
      title={`Rotate ${old.name}`}
      schema={z.object({ overlapSeconds: z.coerce.number(), expiresAt })}
      defaultValues={{ overlapSeconds: `${(isPublic ? 30 : 1) * 86_400}`, expiresAt: '0' }}
      submitLabel="Rotate key"
      onSubmit={(body) => rotate.mutateAsync({ params: { id: old.id }, body })}
      onClose={onClose}
    >
      <Text size="sm">
        You get a new key, and both work while you switch over. This one gets “(old)” after its name.
        {isPublic && ' Phones and trackers keep the old one until they are updated, so allow them time.'}
      </Text>
      <SelectField name="overlapSeconds" label="The old key stops working" data={OVERLAPS} />
      <SelectField name="expiresAt" label="The new key expires" data={LIFETIMES} />
    </FormDialog>
  );
}

export function RenameKeyDialog({ old, onClose }: { old: Key; onClose: () => void }): ReactNode {
  const rename = useApiMutation('PATCH /keys/{id}', { onSuccess: onClose });
  return (
    <FormDialog
      title="Rename key"
      schema={z.object({ name: nameSchema })}
      defaultValues={{ name: old.name }}
      submitLabel="Rename"
      onSubmit={(body) => rename.mutateAsync({ params: { id: old.id }, body })}
      onClose={onClose}
    >
      <TextField name="name" label="Name" data-autofocus />
    </FormDialog>
  );
}
