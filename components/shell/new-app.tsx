'use client';
import { zodResolver } from '@hookform/resolvers/zod';
import { Button, Modal, Stack } from '@mantine/core';
import { useMutation, useQueryClient } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { FormProvider, useForm } from 'react-hook-form';
import { api } from '@/lib/client/api';
import { showProblem } from '@/lib/client/errors';
import { USUAL_NOISE_FILTER, appInputSchema } from '@/lib/model/app';
import { holdNewKeys } from '../overview/new-keys';
import { IdentityFields } from '../settings/identity-fields';
import { FormError } from '../ui/fields';

const schema = appInputSchema.pick({ name: true, packageName: true, environment: true, timeZone: true });

/** Creates an app and opens its overview. */
export function NewAppForm({
  onCreated,
  isOnlyChoice = true,
}: {
  onCreated?: () => void;
  isOnlyChoice?: boolean;
}): ReactNode {
  const [queries, router] = [useQueryClient(), useRouter()];
  const form = useForm({
    resolver: zodResolver(schema),
    defaultValues: {
      name: '',
      packageName: null,
      environment: 'production',
      timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
    },
  });
  const create = useMutation({
    mutationFn: (body: (typeof schema)['_output']) =>
      api('POST /apps', { body: { ...body, noiseFilter: USUAL_NOISE_FILTER } }),
    async onSuccess(app) {
      holdNewKeys(queries, app);
      await queries.invalidateQueries({ queryKey: ['/apps'] });
      router.push(`/overview?app=${app.id}`);
      onCreated?.();
    },
    onError: (error) => showProblem(form, error),
  });
  return (
    <FormProvider {...form}>
      <form onSubmit={form.handleSubmit((body) => create.mutate(body))} noValidate>
        <Stack>
          <IdentityFields />
          <FormError />
          <Button type="submit" variant={isOnlyChoice ? 'filled' : 'default'} loading={create.isPending}>
            Create app
          </Button>
        </Stack>
      </form>
    </FormProvider>
  );
}

export function NewAppDialog({ onClose }: { onClose: () => void }): ReactNode {
  return (
    <Modal opened onClose={onClose} title="New app" size={480} closeOnClickOutside={false}>
      <NewAppForm onCreated={onClose} />
    </Modal>
  );
}
