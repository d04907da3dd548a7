'use client';
import {
  Alert,
  NumberInput,
  type NumberInputProps,
  PasswordInput,
  type PasswordInputProps,
  Select,
  type SelectProps,
  Switch,
  type SwitchProps,
  TagsInput,
  type TagsInputProps,
  TextInput,
  type TextInputProps,
} from '@mantine/core';
import type { ReactNode } from 'react';
import { type ControllerRenderProps, type FieldValues, useController, useFormState } from 'react-hook-form';
import { DECIMAL_MARK, GROUP_MARK } from '@/lib/client/locale';
import { DurationInput, type DurationInputProps } from './duration-input';
import { HoursEditor } from './hours-editor';
import { TimeZoneSelect } from './time-zone-select';

// Inputs bound by `name` to the react-hook-form of the nearest FormProvider.

type Bound<Props> = Omit<Props, 'name' | 'value' | 'onChange'> & { name: string };

/** The first message in an error, however deep in a list it sits. */
export function firstMessage(error: unknown): string | undefined {
  if (!error || typeof error !== 'object') return undefined;
  if ('message' in error && typeof error.message === 'string') return error.message;
  return Object.values(error).map(firstMessage).find(Boolean);
}

export function useField(name: string): ControllerRenderProps<FieldValues> & { error: string | undefined } {
  const { field, fieldState } = useController({ name });
  return { ...field, error: firstMessage(fieldState.error) };
}

/** With `nullable`, an empty box is null. */
export function TextField({
  name,
  nullable,
  ...props
}: Bound<TextInputProps> & { nullable?: boolean }): ReactNode {
  const field = useField(name);
  return (
    <TextInput
      {...field}
      value={field.value ?? ''}
      onChange={({ currentTarget: { value } }) => field.onChange(nullable && !value.trim() ? null : value)}
      {...props}
    />
  );
}

export function PasswordField({ name, ...props }: Bound<PasswordInputProps>): ReactNode {
  return <PasswordInput {...useField(name)} {...props} />;
}

/** Where thousands are grouped, the other mark cannot also start a fraction: "1,500" would be read as 1.5. */
export function numberMarks(isGrouped = false): NumberInputProps {
  const grouping = isGrouped && {
    thousandSeparator: GROUP_MARK,
    allowedDecimalSeparators: GROUP_MARK === '.' || GROUP_MARK === ',' ? [DECIMAL_MARK] : undefined,
  };
  return { decimalSeparator: DECIMAL_MARK, ...grouping };
}

/** An empty box is null. With any `thousandSeparator`, it has the reader's. */
export function NumberField({ name, thousandSeparator, ...props }: Bound<NumberInputProps>): ReactNode {
  const field = useField(name);
  return (
    <NumberInput
      hideControls
      {...field}
      value={field.value ?? ''}
      onChange={undefined}
      onValueChange={({ floatValue }, { source }) => source === 'event' && field.onChange(floatValue ?? null)}
      {...numberMarks(Boolean(thousandSeparator))}
      {...props}
    />
  );
}

export function SelectField({ name, ...props }: Bound<SelectProps>): ReactNode {
  return <Select allowDeselect={false} {...useField(name)} {...props} />;
}

export function TimeZoneField({ name, ...props }: Bound<SelectProps>): ReactNode {
  return <TimeZoneSelect {...useField(name)} {...props} />;
}

export function TagsField({ name, ...props }: Bound<TagsInputProps>): ReactNode {
  return <TagsInput {...useField(name)} {...props} />;
}

export function SwitchField({ name, ...props }: Bound<SwitchProps>): ReactNode {
  const { value, ...field } = useField(name);
  return <Switch {...field} checked={Boolean(value)} {...props} />;
}

/** An empty box is 0, or null with `nullable`. */
export function DurationField(props: Bound<DurationInputProps> & { nullable?: boolean }): ReactNode {
  const { name, nullable, ...rest } = props;
  const { value, onChange, error, ref } = useField(name);
  return (
    <DurationInput
      ref={ref}
      error={error}
      value={value ?? null}
      onChange={(seconds) => onChange(seconds ?? (nullable ? null : 0))}
      {...rest}
    />
  );
}

export function HoursField({ name }: { name: string }): ReactNode {
  const { value, onChange, error } = useField(name);
  return <HoursEditor value={value ?? []} onChange={onChange} error={error} />;
}

/** What `showProblem` could not put by a field. */
export function FormError(): ReactNode {
  const message = useFormState().errors.root?.message;
  return message && <Alert color="red">{message}</Alert>;
}
