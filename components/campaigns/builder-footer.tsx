'use client';
import { Button, Group, Stack, Text } from '@mantine/core';
import { type ReactNode, type SyntheticEvent, useRef, useState } from 'react';
import type { Path, UseFormReturn } from 'react-hook-form';
import { useApiMutation } from '@/lib/client/queries';
import { blankVariant } from '@/lib/engine/explain/checks';
import type { Campaign, CampaignFields } from '@/lib/model/campaign';
import { FormError } from '../ui/fields';
import { useSave } from '../ui/use-save';
import type { CampaignValues } from './campaign-values';
import classes from './campaigns.module.css';
import { PublishReview } from './publish-review';
import { useMoveCampaign } from './use-move-campaign';

interface Props {
  form: UseFormReturn<CampaignValues, unknown, CampaignFields>;
  saved?: Campaign;
  /** How many versions were made since the form opened by changing only the status. */
  moves: number;
  onSaved: (campaign: Campaign) => void;
  onMoved: (campaign: Campaign) => void;
}

/** The builder's buttons, always in view. */
export function BuilderFooter({ form, saved, moves, onSaved, onMoved }: Props): ReactNode {
  const create = useApiMutation('POST /campaigns');
  const update = useApiMutation('PATCH /campaigns/{id}');
  const status = saved?.status ?? 'draft';
  const move = useMoveCampaign(onMoved);
  const publishes = useRef(false);
  const newStatus = useRef<'active'>(undefined);
  const result = useRef<Campaign>(null);
  const { saving, onSubmit, notice } = useSave(
    form,
    saved,
    async ({ version, ...fields }) => {
      // Saving leaves the status alone, so it can never undo a pause.
      const body = {
        ...fields,
        status: newStatus.current,
        version: version && version + moves,
      };
      const sent = saved
        ? update.mutateAsync({ params: { id: saved.id }, body })
        : create.mutateAsync({ body });
      return (result.current = await sent);
    },
    () => result.current && onSaved(result.current),
    () => (newStatus.current ? 'Published' : 'Saved'),
  );

  const [reviewing, setReviewing] = useState<CampaignFields | null>(null);
  const reviewed = useRef('');

  const review = form.handleSubmit((fields) => {
    const blank = blankVariant(fields.variants);
    if (blank)
      form.setError(blank.field as Path<CampaignValues>, { message: blank.message }, { shouldFocus: true });
    else setReviewing(fields);
  });

  function save(event: SyntheticEvent): void {
    publishes.current = false;
    newStatus.current = undefined;
    onSubmit(event);
  }

  function publish(event: SyntheticEvent): void {
    reviewed.current = JSON.stringify(form.getValues());
    setReviewing(null);
    publishes.current = true;
    newStatus.current = status === 'active' ? undefined : 'active';
    onSubmit(event);
  }

  // The offer to overwrite a colleague's version must not publish what was typed after the review.
  const mayOverwrite = !publishes.current || reviewed.current === JSON.stringify(form.getValues());

  const { isDirty, isSubmitting, errors } = form.formState;
  const isBusy = saving || isSubmitting;
  const hasErrors = Object.keys(errors).some((name) => name !== 'root');
  const buttons =
    saved && status === 'active' ? (
      <>
        <Button variant="default" loading={move.isPending} onClick={() => move.to(saved.id, 'paused')}>
          Pause
        </Button>
        <Button disabled={isBusy} onClick={review}>
          Save changes
        </Button>
      </>
    ) : (
      <>
        <Button variant="default" disabled={isBusy} onClick={save}>
          {status === 'draft' ? 'Save draft' : 'Save changes'}
        </Button>
        <Button disabled={isBusy} onClick={review}>
          {status !== 'paused' ? 'Publish' : isDirty ? 'Save and resume' : 'Resume'}
        </Button>
      </>
    );
  return (
    <Stack gap="xs" className={classes.footer}>
      <FormError />
      {mayOverwrite && notice}
      {reviewing && (
        <PublishReview
          campaign={{ ...reviewing, id: saved?.id }}
          onPublish={publish}
          onClose={() => setReviewing(null)}
        />
      )}
      <Group gap="xs" justify="flex-end">
        <Text size="xs" mr="auto" role="status" c={hasErrors ? 'var(--mantine-color-error)' : 'dimmed'}>
          {isBusy
            ? 'Saving…'
            : hasErrors
              ? 'Some fields need another look'
              : (isDirty || !saved) && 'Not saved yet'}
        </Text>
        {buttons}
      </Group>
    </Stack>
  );
}
