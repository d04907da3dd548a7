'use client';
import { Button, Stack } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { useApp } from '@/lib/client/app-context';
import { formatTime } from '@/lib/client/format';
import { useAllPages } from '@/lib/client/queries';
import { useModule } from '@/lib/client/use-module';
import type { Link, Person } from '@/lib/model/people';
import { SECTION_WIDTH } from '../settings/sections';
import { NoMatches, QueryStates } from '../ui/list-states';
import { Page } from '../ui/page';
import { PlainTable } from '../ui/plain-table';
import { SearchInput } from '../ui/search-input';
import { ShownOnceDialog } from '../ui/shown-once-dialog';
import { InvitationRow, PersonRow } from './people-rows';

type Step = { to: 'invite' } | { to: 'edit'; person: Person } | { to: 'copy'; link: Link; label: string };

const ACCESS_COLUMNS = { Role: 110, Apps: 220 };

export function PeoplePage(): ReactNode {
  const { timeZone } = useApp();
  const people = useAllPages('GET /people', { appId: null });
  const invitations = useAllPages('GET /invitations', { appId: null });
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
    <Button size="xs" leftSection={<IconPlus size={15} />} onClick={() => setStep({ to: 'invite' })}>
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
      <SearchInput label="Search people" maw={320} mb="sm" value={search} onChange={setSearch} />
      <QueryStates query={people}>
        {(all) => (
          <Stack gap="xl">
            {all.some(matches) && (
              <PlainTable label="People" columns={{ Name: undefined, ...ACCESS_COLUMNS, 'Two-factor': 120 }}>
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
                columns={{ Invited: undefined, ...ACCESS_COLUMNS, 'Link expires': 120 }}
              >
                {invited.map((invitation) => (
                  <InvitationRow key={invitation.email} invitation={invitation} onLink={showInvitation} />
                ))}
              </PlainTable>
            )}
            {!all.some(matches) && invited.length === 0 && <NoMatches onClear={() => setSearch('')} />}
          </Stack>
        )}
      </QueryStates>
      {dialogs && step?.to === 'invite' && <dialogs.InviteDialog onLink={showInvitation} onClose={onClose} />}
      {dialogs && step?.to === 'edit' && <dialogs.AccessDialog person={step.person} onClose={onClose} />}
      {step?.to === 'copy' && (
        <ShownOnceDialog
          title={`Send this to ${step.link.email}`}
          note={`Whoever opens it gets the account, so send it privately. It works once, until ${formatTime(step.link.expiresAt, timeZone)}, and is not shown again.`}
          label={step.label}
          value={step.link.url}
          onClose={onClose}
        />
      )}
    </Page>
  );
}
