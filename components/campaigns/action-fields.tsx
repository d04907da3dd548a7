'use client';
import { Textarea, type TextareaProps } from '@mantine/core';
import type { ReactNode } from 'react';
import { useWatch } from 'react-hook-form';
import type { Action } from '@/lib/model/action';
import type { CampaignFields } from '@/lib/model/campaign';
import { FieldList, FieldRow } from '../ui/field-list';
import { SelectField, TextField, useField } from '../ui/fields';
import { Fold } from '../ui/fold';
import { optionsOf } from '../ui/options';

export const USED_BY_KIND: Record<CampaignFields['kind'], Action['type'][]> = {
  notification: ['message', 'web_page', 'deep_link', 'wallet_pass', 'custom', 'server_decision'],
  listening: ['custom', 'server_decision'],
  page: ['web_page', 'deep_link'],
  attribution: [],
};

function LinesField({ name, ...props }: TextareaProps & { name: string }): ReactNode {
  return <Textarea autosize minRows={2} maxRows={10} {...useField(name)} {...props} />;
}

export function WordingFields({ name }: { name: string }): ReactNode {
  return (
    <>
      <TextField name={`${name}.title`} label="Title" />
      <LinesField
        name={`${name}.text`}
        label="Text"
        description="{name} takes the device’s property of that name; {name|friend} gives a fallback."
      />
    </>
  );
}

function MessageFields({ name }: { name: string }): ReactNode {
  const [image, payload] = [useField(`${name}.imageUrl`), useField(`${name}.payload`)];
  const summary = [image.value && 'Image', payload.value && 'Payload'].filter(Boolean).join(' · ');
  return (
    <>
      <WordingFields name={name} />
      <Fold title="Image and payload" summary={summary} hasError={Boolean(image.error ?? payload.error)}>
        <TextField name={image.name} label="Image address" placeholder="https://" />
        <LinesField
          name={payload.name}
          label="Payload"
          description="JSON that your app receives with the message."
          placeholder='{"offer": 10}'
          spellCheck={false}
        />
      </Fold>
    </>
  );
}

const PLACEHOLDERS =
  '{id} {namespace} {udid} {ext_id} {proximityUUID} {major} {minor} {proximity} {lat} {lng}';

export function ActionFields({ name }: { name: string }): ReactNode {
  const type: Action['type'] | undefined = useWatch({ name: `${name}.type` });
  const url = { name: `${name}.url`, placeholder: 'https://' };
  switch (type) {
    case 'message':
      return <MessageFields name={name} />;
    case 'web_page':
      return (
        <FieldRow>
          <TextField {...url} label="Address" />
          <SelectField
            name={`${name}.openIn`}
            label="Opens in"
            data={optionsOf({ app: 'The app', browser: 'The browser' })}
          />
        </FieldRow>
      );
    case 'deep_link':
      return (
        <>
          <TextField name={`${name}.genericURL`} label="Link" placeholder="myapp://offers" />
          <FieldRow>
            <TextField name={`${name}.iosURL`} label="On iOS" placeholder="The same" />
            <TextField name={`${name}.androidURL`} label="On Android" placeholder="The same" />
          </FieldRow>
        </>
      );
    case 'wallet_pass':
      return <TextField {...url} label="Address of the pass" />;
    case 'custom':
      return (
        <FieldList name={`${name}.data`} kind="key and value" blank={{ key: '', text: '' }}>
          {(pair) => (
            <FieldRow>
              <TextField name={`${pair}.key`} aria-label="Key" placeholder="Key" />
              <TextField name={`${pair}.text`} aria-label="Value" placeholder="Text, a number or JSON" />
            </FieldRow>
          )}
        </FieldList>
      );
    case 'server_decision':
      return (
        <>
          <TextField {...url} label="Address to ask" description={`These are filled in: ${PLACEHOLDERS}`} />
          <SelectField
            name={`${name}.fallback`}
            label="With no answer in 2 seconds"
            data={optionsOf({ enable: 'Send anyway', disable: 'Do not send' })}
          />
        </>
      );
  }
}
