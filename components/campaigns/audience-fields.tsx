'use client';
import { Code, Mark, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useFormContext, useWatch } from 'react-hook-form';
import { useAllPages } from '@/lib/client/queries';
import { asksIfSet } from '@/lib/model/property-operators';
import { parseTagExpression } from '@/lib/model/tag-expression';
import { PropertyValueField } from '../devices/profile-fields';
import { OPERATOR_LABELS } from '../segments/filter-labels';
import { FieldRow } from '../ui/field-list';
import { DurationField, NumberField, SelectField, TextField, useField } from '../ui/fields';
import { namedOptions, optionsOf } from '../ui/options';

// The tests on a device that campaigns and segments share.

const CONTEXT_CHARACTERS = 30;

function Pointer({ text, position, reason }: { text: string; position: number; reason: string }): ReactNode {
  return (
    <>
      {reason} at character {position + 1}:{' '}
      <Code style={{ whiteSpace: 'pre-wrap' }} c="var(--mantine-color-text)">
        {text.slice(Math.max(0, position - CONTEXT_CHARACTERS), position)}
        <Mark color="red.2" td="underline" fw={700}>
          {text[position] ?? '…'}
        </Mark>
        {text.slice(position + 1, position + CONTEXT_CHARACTERS)}
      </Code>
    </>
  );
}

export function TagExpressionField({ name, label }: { name: string; label: string }): ReactNode {
  const { error, ...field } = useField(name);
  const [isTyping, setTyping] = useState(false);
  const text: string = field.value ?? '';
  const parsed = parseTagExpression(text);
  // An expression is unfinished for most of the time that it is being typed.
  const isWrong = !parsed.ok && (!isTyping || error);
  return (
    <TextInput
      {...field}
      label={label}
      value={text}
      placeholder="(member and student) or not staff"
      description="Join tags with and, or, not and brackets. Put quotes around a tag with spaces."
      spellCheck={false}
      onFocus={() => setTyping(parsed.ok)}
      onBlur={() => setTyping(false)}
      error={isWrong ? <Pointer text={text} {...parsed} /> : error}
    />
  );
}

export const BLANK_PROPERTY_TEST = { property: '', operator: 'equal', value: '' };

export function PropertyTestFields({ name }: { name: string }): ReactNode {
  const { setValue } = useFormContext();
  const operator: string = useWatch({ name: `${name}.operator` });
  return (
    <FieldRow>
      <TextField name={`${name}.property`} label="Property" />
      <SelectField
        name={`${name}.operator`}
        label="Test"
        data={optionsOf(OPERATOR_LABELS)}
        // A half-typed value would be refused where no one could see it.
        onOptionSubmit={(chosen) => asksIfSet(chosen) && setValue(`${name}.value`, '')}
      />
      {!asksIfSet(operator) && <PropertyValueField name={`${name}.value`} label="Value" />}
    </FieldRow>
  );
}

export const BLANK_HISTORY_TEST = { campaignId: null, operator: 'at_least', times: 1, withinSeconds: null };

export function HistoryTestFields({ name }: { name: string }): ReactNode {
  const campaigns = useAllPages('GET /campaigns').data;
  return (
    <>
      <SelectField
        name={`${name}.campaignId`}
        label="Has fired the campaign"
        searchable
        data={namedOptions(campaigns)}
      />
      <FieldRow>
        <SelectField
          name={`${name}.operator`}
          label="How often"
          data={optionsOf({ at_least: 'At least', at_most: 'At most' })}
        />
        <NumberField name={`${name}.times`} label="Times" allowDecimal={false} allowNegative={false} />
        <DurationField name={`${name}.withinSeconds`} label="In the last" placeholder="Ever" nullable />
      </FieldRow>
    </>
  );
}
