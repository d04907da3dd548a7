'use client';
import { Anchor, Box, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { type ReactNode, createContext, useContext } from 'react';
import type { JsonSchema } from '@/lib/model/openapi';
import { notesOn, objectsIn, typeOf } from './schema-words';

/** The document's shared schemas, by name. */
export const NamedSchemas = createContext<Record<string, JsonSchema>>({});

export function Field({
  name,
  schema,
  isRequired,
}: {
  name: string;
  schema: JsonSchema;
  isRequired?: boolean;
}): ReactNode {
  const hasFields = objectsIn(schema, useContext(NamedSchemas)).length > 0;
  const [isOpen, { toggle }] = useDisclosure(name === 'items');
  return (
    <Box py={6} style={{ borderTop: 'var(--hairline)' }}>
      <Text fz="xs" ff="monospace">
        <b>{name}</b>{' '}
        <Text span inherit c="dimmed">
          {typeOf(schema)}
        </Text>{' '}
        {isRequired && (
          <Text span fz="xs" ff="text" c="orange">
            required{' '}
          </Text>
        )}
        {hasFields && (
          <Anchor component="button" fz="xs" ff="text" aria-expanded={isOpen} onClick={toggle}>
            {isOpen ? 'Hide fields' : 'Show fields'}
          </Anchor>
        )}
      </Text>
      <Text size="xs" c="dimmed">
        {notesOn(schema)}
      </Text>
      {isOpen && hasFields && (
        <Box ml="md" mt={6}>
          <SchemaFields schema={schema} marksRequired={isRequired !== undefined} />
        </Box>
      )}
    </Box>
  );
}

export function SchemaFields({
  schema,
  marksRequired,
}: {
  schema: JsonSchema;
  marksRequired: boolean;
}): ReactNode {
  const objects = objectsIn(schema, useContext(NamedSchemas));
  return objects.map(({ properties = {}, required = [] }, index) => (
    <div key={index}>
      {objects.length > 1 && (
        <Text size="xs" fw={600} py={6}>
          {index === 0 ? 'Either' : 'Or'}
        </Text>
      )}
      {Object.entries(properties).map(([name, field]) => (
        <Field
          key={name}
          name={name}
          schema={field}
          isRequired={marksRequired ? required.includes(name) : undefined}
        />
      ))}
    </div>
  ));
}
