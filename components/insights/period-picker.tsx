'use client';
import { Select, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { localTime } from '@/lib/engine/local-time';
import { DAY_MS } from '@/lib/model/time';

/** Dates on the app's calendar, both included. */
export interface Days {
  from: string;
  to: string;
}

/** How many days ago each begins and ends. */
const PRESETS: Record<string, [number, number]> = {
  Today: [0, 0],
  Yesterday: [1, 1],
  'Last 7 days': [6, 0],
  'Last 30 days': [29, 0],
  'Last 90 days': [89, 0],
  'Last 365 days': [364, 0],
};
const CUSTOM = 'Choose dates';

export function daysAgo(timeZone: string, first: number, last = 0): Days {
  const date = (ago: number): string =>
    new Date((localTime(timeZone, Date.now()).day - ago) * DAY_MS).toISOString().slice(0, 10);
  return { from: date(first), to: date(last) };
}

interface Props {
  value: Days;
  timeZone: string;
  onChange: (days: Days) => void;
}

export function PeriodPicker({ value, timeZone, onChange }: Props): ReactNode {
  const [isChoosing, setChoosing] = useState(false);
  const daysOf = (name: string): Days => daysAgo(timeZone, ...(PRESETS[name] ?? [0, 0]));
  const matching = Object.keys(PRESETS).find(
    (name) => daysOf(name).from === value.from && daysOf(name).to === value.to,
  );
  const preset = (!isChoosing && matching) || CUSTOM;

  function pick(name: string | null): void {
    setChoosing(name === CUSTOM);
    if (name && name !== CUSTOM) onChange(daysOf(name));
  }

  const dateInput = (end: keyof Days, label: string): ReactNode => (
    <TextInput
      type="date"
      aria-label={label}
      max="2199-12-31"
      defaultValue={value[end]}
      // A year passes through 0002, 0020 and 0202 as it is typed.
      onChange={({ currentTarget }) =>
        currentTarget.value > '1977' && onChange({ ...value, [end]: currentTarget.value })
      }
    />
  );
  return (
    <>
      <Select
        aria-label="Period"
        w={150}
        allowDeselect={false}
        maxDropdownHeight={300}
        data={[...Object.keys(PRESETS), CUSTOM]}
        value={preset}
        onChange={pick}
      />
      {preset === CUSTOM && dateInput('from', 'First day')}
      {preset === CUSTOM && dateInput('to', 'Last day')}
    </>
  );
}
