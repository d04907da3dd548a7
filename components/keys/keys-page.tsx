'use client';
import { Button } from '@mantine/core';
import { IconKey, IconPlus } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { useApp } from '@/lib/client/app-context';
import { useAllPages } from '@/lib/client/queries';
import { useModule } from '@/lib/client/use-module';
import type { CreatedKey, Key } from '@/lib/model/key';
import { STANDING_NAMES } from '@/lib/model/permissions';
import { SECTION_WIDTH } from '../settings/sections';
import { Empty, NoMatches, QueryStates } from '../ui/list-states';
import { Page } from '../ui/page';
import { PlainTable } from '../ui/plain-table';
import { SearchInput } from '../ui/search-input';
import { ShownOnceDialog } from '../ui/shown-once-dialog';
import { KEY_COLUMNS, KeyRow } from './key-row';
import { KEY_USES } from './key-uses';

type Step = { to: 'create' } | { to: 'rotate' | 'rename'; old: Key } | { to: 'copy'; created: CreatedKey };

export function KeysPage(): ReactNode {
  const app = useApp();
  const keys = useAllPages('GET /keys', {});
  const dialogs = useModule('key-dialogs', () => import('./key-dialogs'));
  const [step, setStep] = useState<Step | null>(null);
  const [search, setSearch] = useState('');
  const onClose = (): void => setStep(null);
  const onCreated = (created: CreatedKey): void => setStep({ to: 'copy', created });
  const matches = ({ name, kind, shown }: Key): boolean =>
    `${name} ${STANDING_NAMES[kind]} ${shown}`.toLowerCase().includes(search.trim().toLowerCase());
  const add = (
    <Button leftSection={<IconPlus size={15} />} onClick={() => setStep({ to: 'create' })}>
      New key
    </Button>
  );
  const empty = (
    <Empty icon={<IconKey />} title="No keys" description="Phones, trackers and scripts each need one." />
  );
  return (
    <Page
      title="Keys"
      description={`Phones, trackers and scripts use these with the app’s id, which is ${app.id}.`}
      actions={add}
      width={SECTION_WIDTH}
    >
      <QueryStates query={keys} empty={empty}>
        {(all) => (
          <>
            <SearchInput label="Search keys" maw={{ xs: 320 }} mb="sm" value={search} onChange={setSearch} />
            <PlainTable label="Keys" columns={KEY_COLUMNS}>
              {all.filter(matches).map((old) => (
                <KeyRow
                  key={old.id}
                  of={old}
                  onRotate={() => setStep({ to: 'rotate', old })}
                  onRename={() => setStep({ to: 'rename', old })}
                />
              ))}
            </PlainTable>
            {!all.some(matches) && <NoMatches onClear={() => setSearch('')} />}
          </>
        )}
      </QueryStates>
      {dialogs && step?.to === 'create' && <dialogs.NewKeyDialog onCreated={onCreated} onClose={onClose} />}
      {dialogs && step?.to === 'rotate' && (
        <dialogs.RotateKeyDialog old={step.old} onCreated={onCreated} onClose={onClose} />
      )}
      {dialogs && step?.to === 'rename' && <dialogs.RenameKeyDialog old={step.old} onClose={onClose} />}
      {step?.to === 'copy' && (
        <ShownOnceDialog
          title={step.created.name}
          note={
            step.created.kind === 'public'
              ? KEY_USES.public
              : 'Copy this key now: it is shown only this once.'
          }
          label={`New ${STANDING_NAMES[step.created.kind].toLowerCase()}`}
          value={step.created.key}
          onClose={onClose}
        />
      )}
    </Page>
  );
}
