'use client';
import { Button, Group, Modal, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { type DefaultValues, type FieldValues, FormProvider, useForm } from 'react-hook-form';
import type * as z from 'zod';
import { showProblem } from '@/lib/client/errors';
import { resolverFor } from '@/lib/client/form-values';
import { FormError } from './fields';

interface Props<Output> {
  title: string;
  schema: z.ZodType<Output>;
  defaultValues: DefaultValues<FieldValues>;
  submitLabel: string;
  color?: string;
  /** A failure is shown by its field. After a success, the caller closes the dialog or moves on. */
  onSubmit: (values: Output) => Promise<unknown>;
  onClose: () => void;
  /** Fields, bound by name. */
  children: ReactNode;
}

/** A short form in a dialog. */
export function FormDialog<Output>(props: Props<Output>): ReactNode {
  const { title, schema, defaultValues, submitLabel, color, onSubmit, onClose, children } = props;
  const form = useForm({ resolver: resolverFor(schema, (values: FieldValues) => values), defaultValues });
  const submit = useMutation({ mutationFn: onSubmit, onError: (error) => showProblem(form, error) });
  return (
    <Modal opened onClose={onClose} title={title} size={480} closeOnClickOutside={false}>
      <FormProvider {...form}>
        <form onSubmit={form.handleSubmit((values) => submit.mutate(values))} noValidate>
          <Stack>
            {children}
            <FormError />
            <Group justify="flex-end" gap="xs">
              <Button variant="default" onClick={onClose}>
                Cancel
              </Button>
              <Button type="submit" color={color} loading={submit.isPending}>
                {submitLabel}
              </Button>
            </Group>
          </Stack>
        </form>
      </FormProvider>
    </Modal>
  );
}
