'use client';
import { Box, Paper, Stack, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { type ReactNode, useState } from 'react';
import { FormProvider, useForm, useWatch } from 'react-hook-form';
import { useCan } from '@/lib/client/app-context';
import { resolverFor } from '@/lib/client/form-values';
import { useApiQuery } from '@/lib/client/queries';
import { type Campaign, type CampaignFields, campaignInputSchema } from '@/lib/model/campaign';
import { MessageScopeContext } from '../messages/message-scope';
import { FieldRow } from '../ui/field-list';
import { SelectField, TextField } from '../ui/fields';
import { optionsOf } from '../ui/options';
import { Page } from '../ui/page';
import { Fields } from '../ui/panel-form';
import { useUnsavedGuard } from '../ui/unsaved-guard';
import { BuilderFooter } from './builder-footer';
import { BuilderTools } from './builder-tools';
import { CampaignMenu } from './campaign-menu';
import { type CampaignValues, toBody, toValues, typedAction } from './campaign-values';
import classes from './campaigns.module.css';
import { KINDS, describeCampaign, isTriggered } from './describe-campaign';
import { Findings } from './findings';
import { LimitsSection } from './limits-section';
import { Preview } from './preview';
import { Section } from './section';
import { StateBadge } from './state-badge';
import { useCampaignFacts } from './use-campaign-facts';
import { useTypedCampaign } from './use-typed-campaign';
import { WhatSection } from './what-section';
import { WhenSection } from './when-section';
import { WhereSection } from './where-section';
import { WhoSection } from './who-section';

const ABOUT_KIND = {
  notification: 'Shows something on the phone.',
  listening: 'Shows nothing; tells the app and webhooks.',
  page: 'The link the app gets on asking what is here.',
  attribution: 'Links an in-app event to a later visit.',
};

const resolver = resolverFor(campaignInputSchema, toBody);

interface Props {
  saved?: Campaign;
  /** What the form starts from: the saved campaign, or a template. */
  fields: object;
  onOpen: (id: string | null) => void;
  /** It was saved and stays open. */
  onSaved: () => void;
}

export function CampaignBuilder({ saved, fields, onOpen, onSaved }: Props): ReactNode {
  const canEdit = useCan('campaigns:write');
  const [start] = useState(() => campaignInputSchema.parse(fields));
  const [defaultValues] = useState(() => toValues(start));
  const form = useForm<CampaignValues, unknown, CampaignFields>({ defaultValues, resolver });
  useUnsavedGuard(form.formState.isDirty);
  const campaign = useTypedCampaign(form.control, start);
  const { kind, audience } = campaign;
  const { covered, ...names } = useCampaignFacts(campaign);
  const { timeZone } = names;
  const [triggerType, actionValues, variants] = useWatch({
    control: form.control,
    name: ['trigger.type', 'actions', 'variants'],
  });
  const isJoin = isTriggered(kind) && triggerType === 'join';

  const [settled] = useDebouncedValue(campaign, 300);
  const check = useApiQuery(
    'POST /campaigns/check',
    { body: { ...settled, id: saved?.id } },
    { keepPrevious: true },
  );
  const findings = check.data?.findings ?? [];

  const [moved, setMoved] = useState({ count: 0, status: start.status });

  /** What is typed stays in the form, unsaved. */
  function afterMove({ status }: Campaign): void {
    setMoved(({ count }) => ({ count: count + 1, status }));
  }

  function afterSave({ id, status }: Campaign): void {
    if (status !== moved.status) onOpen(null);
    else if (saved) onSaved();
    else onOpen(id);
  }

  const actions = (
    <>
      <BuilderTools
        id={saved?.id}
        typed={campaign}
        isJoin={isJoin}
        withTyped={(use) => form.handleSubmit(use)()}
      />
      {canEdit && saved && <CampaignMenu campaign={saved} onOpen={onOpen} onMoved={afterMove} />}
    </>
  );
  return (
    <Page
      title={saved?.name ?? 'New campaign'}
      badge={saved && <StateBadge state={saved.status} />}
      description={!canEdit && 'Your role can read campaigns, but not change them.'}
      actions={actions}
      onBack={() => onOpen(null)}
    >
      <FormProvider {...form}>
        <div className={classes.builder}>
          <Fields readOnly={!canEdit}>
            <div>
              <Box pb="lg">
                <FieldRow>
                  <TextField name="name" label="Name" description="Only your team sees this." />
                  <SelectField
                    name="kind"
                    label="Kind"
                    description={ABOUT_KIND[kind]}
                    data={optionsOf(KINDS)}
                  />
                </FieldRow>
              </Box>
              {isJoin ? (
                <Section title="Where">
                  <Text size="sm" c="dimmed" pt={2}>
                    Anywhere. Joining a segment needs no zone.
                  </Text>
                </Section>
              ) : (
                <WhereSection covered={covered} />
              )}
              <WhenSection timeZone={timeZone} covered={covered} />
              {kind !== 'attribution' && <WhoSection conditions={campaign.conditions} />}
              {isTriggered(kind) && <LimitsSection covered={covered} />}
              {kind !== 'attribution' && (
                <MessageScopeContext value={{ audience, zones: covered, findings }}>
                  <WhatSection />
                </MessageScopeContext>
              )}
            </div>
          </Fields>
          <Stack component="aside" aria-label="Preview" gap="sm" p={1} className={classes.aside}>
            <Paper p="sm" bg="var(--surface-selected)">
              <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
                {describeCampaign(campaign, names)}
              </Text>
            </Paper>
            <Box flex="none" display={findings.length > 0 ? undefined : 'none'}>
              <Findings findings={findings} />
            </Box>
            <Preview
              kind={kind}
              actions={actionValues.flatMap(typedAction)}
              variants={variants}
              zone={covered[0]}
              timeZone={timeZone}
            />
          </Stack>
        </div>
        {canEdit && (
          <BuilderFooter
            form={form}
            saved={saved}
            moves={moved.count}
            onSaved={afterSave}
            onMoved={afterMove}
          />
        )}
      </FormProvider>
    </Page>
  );
}
