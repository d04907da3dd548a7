'use client';
import { Badge, Box, Code, Group, Stack, Text, Title, UnstyledButton } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Content, Operation } from '@/lib/model/openapi';
import { Field, SchemaFields } from './schema-fields';

export interface Listed extends Operation {
  method: string;
  path: string;
}

const COLORS: Record<string, string> = { GET: 'blue', POST: 'green', DELETE: 'red' };

function Part({ title, content, isSent }: { title: string; content?: Content; isSent: boolean }): ReactNode {
  const [type, media] = Object.entries(content ?? {})[0] ?? [];
  return (
    <div>
      <Title order={3} size="h4" mb={4}>
        {title}{' '}
        <Text span size="xs" c="dimmed">
          {type}
        </Text>
      </Title>
      {media?.schema && <SchemaFields schema={media.schema} marksRequired={isSent} />}
    </div>
  );
}

function Details({ method, path, description, parameters, requestBody, responses }: Listed): ReactNode {
  const query = parameters.filter((parameter) => parameter.in === 'query');
  const [status, reply] = Object.entries(responses)[0] ?? [];
  return (
    <Stack gap="sm" pb="lg" pl={{ sm: 76 }} style={{ overflowWrap: 'anywhere' }}>
      <Code block style={{ whiteSpace: 'pre-wrap' }}>{`${method} ${location.origin}${path}`}</Code>
      <Text size="sm">{description}</Text>
      {query.length > 0 && (
        <div>
          <Title order={3} size="h4" mb={4}>
            Query
          </Title>
          {query.map(({ name, schema, required }) => (
            <Field key={name} name={name} schema={schema} isRequired={required} />
          ))}
        </div>
      )}
      {requestBody && <Part title="Body" content={requestBody.content} isSent />}
      <Part title={`Reply: ${status} ${reply?.description}`} content={reply?.content} isSent={false} />
    </Stack>
  );
}

export function OperationRow({
  operation,
  isOpen,
  onToggle,
}: {
  operation: Listed;
  isOpen: boolean;
  onToggle: () => void;
}): ReactNode {
  const { method, path, summary, operationId } = operation;
  return (
    <Box id={operationId} style={{ borderTop: 'var(--hairline)' }}>
      <UnstyledButton w="100%" py={8} aria-expanded={isOpen} onClick={onToggle}>
        <Group gap={12} style={{ rowGap: 2 }}>
          <Badge color={COLORS[method] ?? 'yellow'} w={64} px={0}>
            {method}
          </Badge>
          <Text fz="xs" ff="monospace" fw={600} style={{ overflowWrap: 'anywhere' }}>
            {path.replace(/^\/api\/v1\/apps\/\{appId\}\//, '…/')}
          </Text>
          <Text size="sm" c="dimmed">
            {summary}
          </Text>
        </Group>
      </UnstyledButton>
      {isOpen && <Details {...operation} />}
    </Box>
  );
}
