'use client';
import { TextInput, type TextInputProps } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Temporal } from 'temporal-polyfill';
import { useField } from './fields';

interface Props extends Omit<TextInputProps, 'value' | 'onChange'> {
  /** ISO 8601; null when the box is empty. */
  value: string | null;
  onChange: (instant: string | null) => void;
  timeZone: string;
}

function toWallClock(instant: string | null, timeZone: string): string {
  return instant ? Temporal.Instant.from(instant).toZonedDateTimeISO(timeZone).toString().slice(0, 16) : '';
}

function toInstant(wallClock: string, timeZone: string): string | null {
  if (!/^\d{4}-/.test(wallClock)) return null;
  return new Date(
    Temporal.PlainDateTime.from(wallClock).toZonedDateTime(timeZone).epochMilliseconds,
  ).toISOString();
}

/** A date and time on the clocks of a given time zone, whatever the browser's own is. */
export function DateTimeInput({ value, onChange, timeZone, ...props }: Props): ReactNode {
  // Half a date reads as empty, and writing a value back then would wipe the half.
  const [typing, setTyping] = useState<string | null>(null);
  return (
    <TextInput
      type="datetime-local"
      max="9999-12-31T23:59"
      {...props}
      value={typing ?? toWallClock(value, timeZone)}
      onBlur={() => setTyping(null)}
      onChange={({ currentTarget }) => {
        setTyping(currentTarget.value);
        onChange(toInstant(currentTarget.value, timeZone));
      }}
    />
  );
}

export function DateTimeField({
  name,
  ...props
}: Omit<Props, 'value' | 'onChange'> & { name: string }): ReactNode {
  const { value, onChange, error } = useField(name);
  return <DateTimeInput value={value ?? null} onChange={onChange} error={error} {...props} />;
}
