'use client';
import { Group, Text, Textarea } from '@mantine/core';
import type { ReactNode } from 'react';
import { useFieldArray, useFormContext, useWatch } from 'react-hook-form';
import { AddButton, FieldRow } from '../ui/field-list';
import { DurationField, TextField, useField } from '../ui/fields';
import { Extra } from './extra';
import { ImageField } from './image-field';
import { LanguagePicker } from './language-picker';
import { languageName } from './languages';
import { type MessageValues, USUAL_EXPIRY_SECONDS } from './message-values';
import { WordingFields } from './wording-fields';

function PayloadField({ name }: { name: string }): ReactNode {
  const field = useField(name);
  return (
    <Textarea
      label="Payload"
      description="Data for your app’s own code, as JSON. People never see it."
      placeholder='{"offer": 10}'
      spellCheck={false}
      autosize
      minRows={2}
      maxRows={10}
      {...field}
      value={field.value ?? ''}
    />
  );
}

function LinkField({ name }: { name: string }): ReactNode {
  return (
    <TextField
      name={name}
      label="Link"
      description="Where a tap leads."
      placeholder="https:// or myapp://offers"
    />
  );
}

function ExpiryField({ name }: { name: string }): ReactNode {
  return (
    <DurationField
      name={name}
      label="Expires after"
      description="A phone that is out of reach for longer never shows it."
    />
  );
}

const EXTRAS = [
  { key: 'url', kind: 'link', start: '', Field: LinkField },
  { key: 'imageUrl', kind: 'image', start: '', Field: ImageField },
  { key: 'payload', kind: 'payload', start: '', Field: PayloadField },
  { key: 'expiresAfterSeconds', kind: 'expiry', start: USUAL_EXPIRY_SECONDS, Field: ExpiryField },
] as const;

/** One message, held as `MessageValues` at `name` in the nearest FormProvider; "" is the form's root. */
export function MessageFields({ name }: { name: string }): ReactNode {
  const prefix = name && `${name}.`;
  const { setValue, getValues, clearErrors } = useFormContext();
  const extras: unknown[] = useWatch({ name: EXTRAS.map(({ key }) => prefix + key) });
  const translations: MessageValues['translations'] = useWatch({ name: `${prefix}translations` }) ?? {};
  const buttons = useFieldArray({ name: `${prefix}buttons` });
  const languages = Object.keys(translations);

  function set(path: string, value: unknown): void {
    clearErrors(prefix + path);
    setValue(prefix + path, value, { shouldDirty: true });
  }

  function removeButton(index: number): void {
    for (const language of languages) {
      const path = `translations.${language}.buttonLabels`;
      set(`${path}.0`, getValues(`${prefix}${path}.${1 - index}`));
      set(`${path}.1`, '');
    }
    buttons.remove(index);
  }

  function removeTranslation(language: string): void {
    const others = Object.entries(translations).filter(([other]) => other !== language);
    set('translations', Object.fromEntries(others));
  }

  return (
    <>
      <WordingFields prefix={prefix} />
      {EXTRAS.map(
        ({ key, kind, Field }, index) =>
          extras[index] != null && (
            <Extra key={key} kind={kind} onRemove={() => set(key, null)}>
              <Field name={prefix + key} />
            </Extra>
          ),
      )}
      {buttons.fields.map(({ id }, index) => (
        <Extra key={id} kind={`button ${index + 1}`} onRemove={() => removeButton(index)}>
          <FieldRow>
            <TextField name={`${prefix}buttons.${index}.label`} label={`Button ${index + 1}`} />
            <TextField name={`${prefix}buttons.${index}.url`} label="Leads to" placeholder="The app" />
          </FieldRow>
        </Extra>
      ))}
      {languages.map((language) => (
        <Extra
          key={language}
          kind={`${languageName(language)} translation`}
          onRemove={() => removeTranslation(language)}
        >
          <Text size="sm" fw={600}>
            In {languageName(language)}
          </Text>
          <WordingFields prefix={`${prefix}translations.${language}.`} />
          {buttons.fields.length > 0 && (
            <FieldRow>
              {buttons.fields.map(({ id }, index) => (
                <TextField
                  key={id}
                  name={`${prefix}translations.${language}.buttonLabels.${index}`}
                  label={`Button ${index + 1}`}
                  placeholder="As in the original"
                />
              ))}
            </FieldRow>
          )}
        </Extra>
      ))}
      <Group gap={2} ml={-6}>
        {EXTRAS.map(
          ({ key, kind, start }, index) =>
            extras[index] == null && (
              <AddButton key={key} onClick={() => set(key, start)}>
                Add {kind}
              </AddButton>
            ),
        )}
        {buttons.fields.length < 2 && (
          <AddButton onClick={() => buttons.append({ label: '', url: '' })}>Add button</AddButton>
        )}
        <LanguagePicker
          taken={languages}
          onPick={(language) =>
            set('translations', {
              ...translations,
              [language]: { title: '', text: '', buttonLabels: ['', ''] },
            })
          }
        />
      </Group>
    </>
  );
}
