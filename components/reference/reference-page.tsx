'use client';
import { Box, Button, Code, Text, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useQueryState } from 'nuqs';
import { type ReactNode, useEffect } from 'react';
import { api, urlOf } from '@/lib/client/api';
import type { OpenApiDocument } from '@/lib/model/openapi';
import { DownloadLink } from '../ui/download-link';
import { NoMatches, QueryStates } from '../ui/list-states';
import { Page } from '../ui/page';
import { SearchInput } from '../ui/search-input';
import { type Listed, OperationRow } from './operation-row';
import { NamedSchemas } from './schema-fields';

function Operations({ paths, components }: OpenApiDocument): ReactNode {
  const [search, setSearch] = useQueryState('q', { defaultValue: '' });
  const [opened, open] = useQueryState('route');
  useEffect(() => {
    if (opened) document.getElementById(opened)?.scrollIntoView({ block: 'nearest' });
  }, [opened]);
  const words = search.toLowerCase().split(/\s+/);
  const found = Object.entries(paths)
    .flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, operation]): Listed => ({
        ...operation,
        path,
        method: method.toUpperCase(),
      })),
    )
    .filter(({ method, path, summary }) =>
      words.every((word) => `${method} ${path} ${summary}`.toLowerCase().includes(word)),
    );
  const topics = [...new Set(found.flatMap(({ tags }) => tags))].sort();
  return (
    <NamedSchemas value={components.schemas}>
      <SearchInput label="Search routes" mt="lg" value={search} onChange={setSearch} />
      {topics.map((topic) => (
        <Box component="section" key={topic} mt="xl">
          <Title order={2} mb={6}>
            {topic}
          </Title>
          {found
            .filter(({ tags }) => tags.includes(topic))
            .map((operation) => {
              const { operationId: id } = operation;
              return (
                <OperationRow
                  key={id}
                  operation={operation}
                  isOpen={id === opened}
                  onToggle={() => open(id === opened ? null : id)}
                />
              );
            })}
        </Box>
      ))}
      {found.length === 0 && <NoMatches onClear={() => setSearch(null)} />}
    </NamedSchemas>
  );
}

/** Needs no sign-in, like the document that it shows: whoever integrates an app often has only a key. */
export function ReferencePage(): ReactNode {
  const reference = useQuery({
    queryKey: ['openapi'],
    queryFn: async () => (await api('GET /openapi.json', {})) as unknown as OpenApiDocument,
    staleTime: 'static',
  });
  const actions = (
    <>
      <DownloadLink href={urlOf('GET /openapi.json')} size="xs">
        OpenAPI 3.1
      </DownloadLink>
      <Button component="a" href="/settings" size="xs" variant="default">
        Dashboard
      </Button>
    </>
  );
  return (
    <main>
      <Page
        title="API reference"
        description={reference.data?.info.description}
        actions={actions}
        width={960}
      >
        <QueryStates query={reference}>
          {(described) => (
            <>
              <Code block style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
                {`curl ${location.origin}/api/v1/apps/$APP_ID/zones -H "Authorization: Bearer $KEY"`}
              </Code>
              <Text size="sm" mt="sm">
                Below, … stands for <Code>{'/api/v1/apps/{appId}'}</Code>. Coordinate pairs are{' '}
                <Code>[lon, lat]</Code>, and times are ISO 8601. To get the next page of a list, send its{' '}
                <Code>nextCursor</Code> as <Code>cursor</Code>. Errors are RFC 9457 problems, whose{' '}
                <Code>errors</Code> name the fields at fault.
              </Text>
              <Operations {...described} />
            </>
          )}
        </QueryStates>
      </Page>
    </main>
  );
}
