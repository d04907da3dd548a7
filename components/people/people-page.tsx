'use client';
import { Button, Stack } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { useAllPages } from '@/lib/client/queries';
import { useModule } from '@/lib/client/use-module';
import type { Link, Person } from '@/lib/model/people';
import { SECTION_WIDTH } from '../settings/sections';
import { NoMatches, QueryStates } from '../ui/list-states';
import { Page } from '../ui/page';
import { PlainTable } from '../ui/plain-table';
import { SearchInput } from '../ui/search-input';
import { LinkDialog, MAIL_POLL_MS } from './link-dialog';
import { InvitationRow, PersonRow } from './people-rows';
import { SsoGroup } from './sso-group';

type Step = { to: 'invite' } | { to: 'edit'; person: Person } | { to: 'copy'; link: Link; label: string };

const ACCESS_COLUMNS = { Role: 110, Apps: 170 };

export function PeoplePage(): ReactNode {
  const people = useAllPages('GET /people', { appId: null });
  const [isMailing, setMailing] = useState(false);
  const invitations = useAllPages(
    'GET /invitations',
    { appId: null },
    { refetchInterval: isMailing && MAIL_POLL_MS },
  );
  const hasQueued = invitations.data?.some(({ mail }) => mail?.status === 'queued') ?? false;
  if (hasQueued !== isMailing) setMailing(hasQueued);
  const dialogs = useModule('access-dialogs', () => import('./access-dialogs'));
  const [step, setStep] = useState<Step | null>(null);
  const [search, setSearch] = useState('');
  const onClose = (): void => setStep(null);
  const showInvitation = (link: Link): void => setStep({ to: 'copy', link, label: 'Invitation link' });
  const showReset = (link: Link): void => setStep({ to: 'copy', link, label: 'Password reset link' });
  const matches = ({ name = '', email, role }: { name?: string; email: string; role: string }): boolean =>
    `${name} ${email} ${role}`.toLowerCase().includes(search.trim().toLowerCase());
  const invited = invitations.data?.filter(matches) ?? [];
  const invite = (
    <Button leftSection={<IconPlus size={15} />} onClick={() => setStep({ to: 'invite' })}>
      Invite someone
    </Button>
  );
  return (
    <Page
      title="People"
      description="Everyone who can sign in to this server."
      actions={invite}
      width={SECTION_WIDTH}
    >
      <SearchInput label="Search people" maw={{ xs: 320 }} mb="sm" value={search} onChange={setSearch} />
      <QueryStates query={people}>
        {(all) => (
          <Stack gap="xl">
            {all.some(matches) && (
              <PlainTable
                label="People"
                columns={{ Name: undefined, ...ACCESS_COLUMNS, 'Signs in with': 200 }}
              >
                {all.filter(matches).map((person) => (
                  <PersonRow
                    key={person.id}
                    person={person}
                    onEdit={() => setStep({ to: 'edit', person })}
                    onLink={showReset}
                  />
                ))}
              </PlainTable>
            )}
            {invited.length > 0 && (
              <PlainTable
                label="Invitations"
                columns={{ Invited: undefined, ...ACCESS_COLUMNS, 'Link expires': 200 }}
              >
                {invited.map((invitation) => (
                  <InvitationRow key={invitation.email} invitation={invitation} onLink={showInvitation} />
                ))}
              </PlainTable>
            )}
            {!all.some(matches) && invited.length === 0 && <NoMatches onClear={() => setSearch('')} />}
            <SsoGroup />
          </Stack>
        )}
      </QueryStates>
      {dialogs && step?.to === 'invite' && <dialogs.InviteDialog onLink={showInvitation} onClose={onClose} />}
      {dialogs && step?.to === 'edit' && <dialogs.AccessDialog person={step.person} onClose={onClose} />}
      {step?.to === 'copy' && <LinkDialog link={step.link} label={step.label} onClose={onClose} />}
    </Page>
  );
}
