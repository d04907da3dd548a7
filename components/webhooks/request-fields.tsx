'use client';
import { Button, CloseButton, Group, Textarea } from '@mantine/core';
import type { ReactNode } from 'react';
import { useFieldArray, useFormState, useWatch } from 'react-hook-form';
import { plural } from '@/lib/client/format';
import type { WebhookFields } from '@/lib/model/webhook';
import { TextField, useField } from '../ui/fields';
import { Fold } from '../ui/fold';

export function HeaderFields(): ReactNode {
  const { fields, append, remove } = useFieldArray<WebhookFields, 'headers'>({ name: 'headers' });
  const { errors } = useFormState<WebhookFields>();
  return (
    <Fold
      title="Headers"
      summary={fields.length > 0 && plural(fields.length, 'header')}
      defaultOpen={fields.length > 0}
      hasError={Boolean(errors.headers)}
    >
      {fields.map(({ id }, index) => (
        <Group key={id} gap="xs" wrap="nowrap" align="flex-start">
          <TextField name={`headers.${index}.name`} aria-label="Header name" placeholder="Name" flex={2} />
          <TextField
            name={`headers.${index}.value`}
            aria-label="Header value"
            placeholder="Value"
            flex={3}
            autoComplete="off"
          />
          <CloseButton mt={4} aria-label="Remove header" onClick={() => remove(index)} />
        </Group>
      ))}
      <Button variant="default" size="xs" mr="auto" onClick={() => append({ name: '', value: '' })}>
        Add a header
      </Button>
    </Fold>
  );
}

export function TemplateField(): ReactNode {
  const { value, onChange, ...field } = useField('bodyTemplate');
  const isColocator = useWatch<WebhookFields>({ name: 'format' }) === 'colocator';
  if (isColocator) return null;
  return (
    <Fold
      title="Body template"
      summary={value ? 'Custom' : 'The standard body'}
      defaultOpen={Boolean(value)}
      hasError={Boolean(field.error)}
    >
      <Textarea
        {...field}
        aria-label="Body template"
        description="JSON to send in place of the standard body. Inside its strings, {{summary}}, {{userId}} (the device’s alias, or else its id), {{timestamp}} and any field such as {{data.zoneName}} are filled in."
        placeholder={'{ "text": "{{summary}}" }'}
        autosize
        minRows={3}
        maxRows={18}
        spellCheck={false}
        styles={{ input: { fontFamily: 'var(--mantine-font-family-monospace)', fontSize: 12 } }}
        value={value ?? ''}
        onChange={({ currentTarget }) => onChange(currentTarget.value.trim() ? currentTarget.value : null)}
      />
    </Fold>
  );
}
