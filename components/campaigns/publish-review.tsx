'use client';
import { Alert, Button, Group, Modal, Stack } from '@mantine/core';
import type { ReactNode, SyntheticEvent } from 'react';
import { plural } from '@/lib/client/format';
import { useApiQuery } from '@/lib/client/queries';
import { joinedSegmentOf } from '@/lib/engine/rule-items';
import type { CampaignFields, Finding } from '@/lib/model/campaign';
import { type Placeholder, placeholdersOf } from '@/lib/model/placeholders';
import { hasZoneRule } from '@/lib/model/chooses-zones';
import { useGaps } from '../messages/use-gaps';
import classes from './campaigns.module.css';
import { describeAspects } from './describe-campaign';
import { Findings, isFatal } from './findings';
import { Preview } from './preview';
import { ReachTable } from './reach-table';
import { useCampaignFacts } from './use-campaign-facts';

function rawPlaceholders({ kind, actions, variants }: CampaignFields): Placeholder[] {
  if (kind !== 'notification') return [];
  return [...actions.filter((action) => action.type === 'message'), ...variants]
    .flatMap(placeholdersOf)
    .filter(({ fallback }) => fallback === undefined);
}

interface Props {
  campaign: CampaignFields & { id?: string };
  isPublishing?: boolean;
  error?: Error | null;
  onPublish: (event: SyntheticEvent) => void;
  onClose: () => void;
}

/** What a campaign will do and to whom, before it reaches real phones. */
export function PublishReview({ campaign, isPublishing, error, onPublish, onClose }: Props): ReactNode {
  const { name, kind, audience } = campaign;
  const { covered, ...names } = useCampaignFacts(campaign);
  const check = useApiQuery('POST /campaigns/check', { body: campaign }, { gcTime: 0 });
  const gaps = useGaps(rawPlaceholders(campaign), { audience, zones: covered });
  const findings: Finding[] = [
    ...(check.data?.findings ?? []),
    ...gaps.map(({ sentence }) => ({ severity: 'partly' as const, field: 'actions', message: sentence })),
  ];
  const isByRule = hasZoneRule(campaign);
  const facts = {
    Where: joinedSegmentOf(campaign)
      ? 'Anywhere'
      : isByRule || covered.length === 0
        ? `${plural(covered.length, 'zone')}${isByRule ? ` now: ${names.places}` : ''}`
        : names.places.replace(/^any of /, ''),
    ...describeAspects(campaign, names),
    Reach: kind === 'notification' && <ReachTable audience={audience} />,
  };
  const problem = error ?? check.error;
  return (
    <Modal opened title={`Review ${name}`} size={820} onClose={onClose}>
      <div className={classes.review}>
        <Stack gap="sm">
          <Findings findings={findings} />
          <dl className={classes.facts}>
            {Object.entries(facts).map(
              ([title, fact]) =>
                fact && (
                  <div key={title}>
                    <dt>{title}</dt>
                    <dd>{fact}</dd>
                  </div>
                ),
            )}
          </dl>
        </Stack>
        <Preview {...campaign} zone={covered[0]} timeZone={names.timeZone} />
      </div>
      {problem && (
        <Alert color="red" mt="md">
          {problem.message}
        </Alert>
      )}
      <Group justify="flex-end" gap="xs" mt="md">
        <Button variant="default" onClick={onClose} data-autofocus>
          Go back
        </Button>
        <Button loading={isPublishing || check.isPending} onClick={onPublish}>
          {findings.some(isFatal) || gaps.length > 0 ? 'Publish anyway' : 'Publish now'}
        </Button>
      </Group>
    </Modal>
  );
}
