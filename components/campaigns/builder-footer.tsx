'use client';
import { Button, Group, Stack, Text } from '@mantine/core';
import { type ReactNode, type SyntheticEvent, useRef } from 'react';
import type { UseFormReturn } from 'react-hook-form';
import { useApi, useApiMutation } from '@/lib/client/queries';
import type { Campaign, CampaignFields } from '@/lib/model/campaign';
import { FormError } from '../ui/fields';
import { notifyError } from '../ui/notify';
import { useSave } from '../ui/use-save';
import type { CampaignValues } from './campaign-values';
import classes from './campaigns.module.css';
import { confirmPublish } from './findings';

interface Props {
  form: UseFormReturn<CampaignValues, unknown, CampaignFields>;
  saved?: Campaign;
  onSaved: (campaign: Campaign) => void;
}

/** The builder's buttons, always in view. */
export function BuilderFooter({ form, saved, onSaved }: Props): ReactNode {
  const api = useApi();
  const create = useApiMutation('POST /campaigns');
  const update = useApiMutation('PATCH /campaigns/{id}');
  const status = saved?.status ?? 'draft';
  const target = useRef(status);
  const result = useRef<Campaign>(null);
  const { saving, onSubmit, notice } = useSave(
    form,
    saved,
    async (fields) => {
      const body = { ...fields, status: target.current };
      const sent = saved
        ? update.mutateAsync({ params: { id: saved.id }, body })
        : create.mutateAsync({ body });
      return (result.current = await sent);
    },
    () => result.current && onSaved(result.current),
  );

  const saveAs = (next: Campaign['status']) => (event: SyntheticEvent) =>
    form
      .handleSubmit(async (fields) => {
        const check =
          next === 'active' && (await api('POST /campaigns/check', { body: { ...fields, id: saved?.id } }));
        confirmPublish(check ? check.findings : [], () => {
          target.current = next;
          onSubmit(event);
        });
      })(event)
      .catch(notifyError);

  const { isDirty, isSubmitting, errors } = form.formState;
  const isBusy = saving || isSubmitting;
  const hasErrors = Object.keys(errors).some((name) => name !== 'root');
  const [other, label]: [Campaign['status'], string] =
    status === 'active' ? ['paused', 'Pause'] : ['active', status === 'paused' ? 'Resume' : 'Publish'];
  const buttons = [
    <Button
      key="save"
      variant={status === 'active' ? 'filled' : 'default'}
      disabled={isBusy}
      onClick={saveAs(status)}
    >
      {status === 'draft' ? 'Save draft' : 'Save changes'}
    </Button>,
    <Button
      key="move"
      variant={status === 'active' ? 'default' : 'filled'}
      disabled={isBusy}
      onClick={saveAs(other)}
    >
      {label}
    </Button>,
  ];
  return (
    <Stack gap="xs" className={classes.footer}>
      <FormError />
      {notice}
      <Group gap="xs" justify="flex-end">
        <Text size="xs" mr="auto" role="status" c={hasErrors ? 'var(--mantine-color-error)' : 'dimmed'}>
          {isBusy
            ? 'Saving…'
            : hasErrors
              ? 'Some fields need another look'
              : (isDirty || !saved) && 'Not saved yet'}
        </Text>
        {status === 'active' ? buttons.reverse() : buttons}
      </Group>
    </Stack>
  );
}
