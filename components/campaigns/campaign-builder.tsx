'use client';
import { Box, Paper, Stack, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { type ReactNode, useMemo, useState } from 'react';
import { FormProvider, useForm } from 'react-hook-form';
import { useApp, useCan } from '@/lib/client/app-context';
import { resolverFor } from '@/lib/client/form-values';
import { useAllPages, useApiQuery } from '@/lib/client/queries';
import { useZones } from '@/lib/client/zones';
import { type Campaign, type CampaignFields, campaignInputSchema } from '@/lib/model/campaign';
import { FieldRow } from '../ui/field-list';
import { SelectField, TextField } from '../ui/fields';
import { Page } from '../ui/page';
import { Fields } from '../ui/panel-form';
import { useUnsavedGuard } from '../ui/unsaved-guard';
import { optionsOf } from '../ui/options';
import { BuilderFooter } from './builder-footer';
import { BuilderTools } from './builder-tools';
import { CampaignMenu } from './campaign-menu';
import { type CampaignValues, toBody, toValues } from './campaign-values';
import classes from './campaigns.module.css';
import { KINDS, describeCampaign, describePlaces } from './describe-campaign';
import { Findings } from './findings';
import { LimitsSection } from './limits-section';
import { Preview } from './preview';
import { StateBadge } from './state-badge';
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
  const app = useApp();
  const canEdit = useCan('campaigns:write');
  const [start] = useState(() => campaignInputSchema.parse(fields));
  const [defaultValues] = useState(() => toValues(start));
  const form = useForm<CampaignValues, unknown, CampaignFields>({ defaultValues, resolver });
  useUnsavedGuard(form.formState.isDirty);
  const campaign = useTypedCampaign(form.control, start);
  const { kind, zoneIds, zoneTags, audience } = campaign;
  const isTriggered = kind === 'notification' || kind === 'listening';

  const zones = useZones().data;
  // By value, so that typing elsewhere does not redraw the map.
  const where = JSON.stringify([zoneIds, zoneTags]);
  const covered = useMemo(() => {
    const [ids, tags] = JSON.parse(where) as [string[], string[]];
    const picked = new Set(ids);
    return zones?.filter((zone) => picked.has(zone.id) || zone.tags.some((tag) => tags.includes(tag))) ?? [];
  }, [zones, where]);
  const timeZone =
    covered[0] && covered.every((zone) => zone.timeZone === covered[0]?.timeZone)
      ? covered[0].timeZone
      : app.timeZone;
  const names = zoneIds.slice(0, 2).flatMap((id) => covered.find((zone) => zone.id === id)?.name ?? []);
  const segmentName = useAllPages('GET /segments').data?.find(({ id }) => id === audience.segmentId)?.name;

  const [settled] = useDebouncedValue(campaign, 300);
  const check = useApiQuery(
    'POST /campaigns/check',
    { body: { ...settled, id: saved?.id } },
    { keepPrevious: true },
  );
  const findings = check.data?.findings ?? [];

  function afterSave({ id, status }: Campaign): void {
    if (status !== start.status) onOpen(null);
    else if (saved) onSaved();
    else onOpen(id);
  }

  const actions = (
    <>
      <BuilderTools id={saved?.id} isTriggered={isTriggered} withTyped={(use) => form.handleSubmit(use)()} />
      {canEdit && saved && <CampaignMenu campaign={saved} findings={findings} onOpen={onOpen} />}
    </>
  );
  return (
    <Page
      title={saved?.name ?? 'New campaign'}
      badge={saved && <StateBadge state={saved.status} />}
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
              <WhereSection covered={covered} />
              <WhenSection timeZone={timeZone} />
              {kind !== 'attribution' && <WhoSection conditions={campaign.conditions} />}
              {isTriggered && <LimitsSection covered={covered} />}
              {kind !== 'attribution' && <WhatSection />}
            </div>
          </Fields>
          <Stack component="aside" aria-label="Preview" gap="sm" p={1} className={classes.aside}>
            <Paper p="sm" bg="var(--surface-selected)">
              <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
                {describeCampaign(campaign, {
                  places: describePlaces(names, zoneIds.length, zoneTags),
                  segmentName,
                  timeZone,
                })}
              </Text>
            </Paper>
            <Box flex="none" display={findings.length > 0 ? undefined : 'none'}>
              <Findings findings={findings} />
            </Box>
            <Preview timeZone={timeZone} />
          </Stack>
        </div>
        {canEdit && <BuilderFooter form={form} saved={saved} onSaved={afterSave} />}
      </FormProvider>
    </Page>
  );
}
