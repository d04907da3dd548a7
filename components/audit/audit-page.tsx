'use client';
import { Box, Button, Group, SegmentedControl, Select } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconHistory, IconX } from '@tabler/icons-react';
import { parseAsString, useQueryStates } from 'nuqs';
import type { ReactNode } from 'react';
import { useCan } from '@/lib/client/app-context';
import { useInfiniteList } from '@/lib/client/queries';
import { SECTION_WIDTH } from '../settings/sections';
import { Empty, LoadMore, NoMatches, QueryStates } from '../ui/list-states';
import { optionsOf } from '../ui/options';
import { Page } from '../ui/page';
import { SearchInput } from '../ui/search-input';
import { EntryRow } from './entry-row';
import { KIND_NAMES } from './names';

const FILTERS = {
  q: parseAsString.withDefault(''),
  kind: parseAsString,
  item: parseAsString,
  of: parseAsString.withDefault('app'),
};
const TRAILS = optionsOf({ app: 'This app', server: 'People and apps' });
const SERVER_KINDS = ['person', 'invitation', 'reset_link', 'branding'];

export function AuditPage(): ReactNode {
  const canSeeServer = useCan('server:manage');
  const [{ q: text, kind, item, of }, filter] = useQueryStates(FILTERS);
  const [q] = useDebouncedValue(text.trim(), 200);
  const isServer = canSeeServer && of === 'server';
  const query = { q, kind, itemId: item, limit: 50 };
  const ofApp = useInfiniteList('GET /audit', { query }, { enabled: !isServer });
  const ofServer = useInfiniteList('GET /server-audit', { appId: null, query }, { enabled: isServer });
  const list = isServer ? ofServer : ofApp;
  const kinds = optionsOf(KIND_NAMES).filter(
    ({ value }) => value === 'app' || SERVER_KINDS.includes(value) === isServer,
  );
  const empty =
    q || kind ? (
      <NoMatches onClear={() => filter(null)} />
    ) : (
      <Empty
        icon={<IconHistory />}
        title="No changes yet"
        description="Draw a zone or write a campaign, and it shows here."
      />
    );
  return (
    <Page
      title="Audit trail"
      description="Who changed what. Open an entry to compare, or to restore a zone or a campaign."
      width={SECTION_WIDTH}
    >
      <Group gap="xs" mb="sm">
        <SearchInput
          label="Search by name or person"
          flex="1 1 200px"
          maxLength={200}
          value={text}
          onChange={(next) => filter({ q: next })}
        />
        <Select
          aria-label="Kind"
          placeholder="Everything"
          w={160}
          clearable
          clearButtonProps={{ 'aria-label': 'Show everything' }}
          data={kinds}
          value={kind}
          onChange={(next) => filter({ kind: next, item: null })}
        />
        {item && (
          <Button variant="light" rightSection={<IconX size={14} />} onClick={() => filter({ item: null })}>
            Only this {kind}
          </Button>
        )}
        {canSeeServer && (
          <SegmentedControl
            aria-label="Trail"
            data={TRAILS}
            value={of}
            onChange={(next) => filter({ of: next, kind: null, item: null })}
          />
        )}
      </Group>
      <QueryStates query={list} empty={empty}>
        {(entries) => (
          <Box component="ul" aria-label="Changes" m={0} p={0} style={{ listStyle: 'none' }}>
            {entries.map((entry) => (
              <EntryRow key={entry.id} entry={entry} />
            ))}
          </Box>
        )}
      </QueryStates>
      <LoadMore list={list} />
    </Page>
  );
}
