'use client';
import { Button, CloseButton, Group, Input, Menu, Paper, Stack, Text, TextInput } from '@mantine/core';
import { IconChevronDown, IconPlus } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { dayLabel, isAllDay, summarizeHours } from '@/lib/client/hours-summary';
import type { HoursWindow } from '@/lib/model/hours';
import { WEEKDAYS } from '@/lib/model/vocabulary';

const OFFICE_HOURS: HoursWindow = { days: WEEKDAYS.slice(0, 5), from: '09:00', to: '17:00' };

const PRESETS: Record<string, HoursWindow[]> = {
  'Any time': [],
  'Office hours': [OFFICE_HOURS],
  'Shop hours': [{ days: WEEKDAYS.slice(0, 6), from: '09:00', to: '20:00' }],
  Lunchtime: [{ days: [...WEEKDAYS], from: '11:30', to: '14:00' }],
  'Weekday lunchtime': [{ days: WEEKDAYS.slice(0, 5), from: '11:30', to: '14:00' }],
  Evenings: [{ days: [...WEEKDAYS], from: '18:00', to: '23:00' }],
  Weekends: [{ days: ['sat', 'sun'], from: '00:00', to: '24:00' }],
  'Weekend nights': [{ days: ['fri', 'sat'], from: '21:00', to: '04:00' }],
};

interface WindowProps {
  span: HoursWindow;
  onChange: (span: HoursWindow) => void;
  onRemove: () => void;
}

function WindowRow({ span, onChange, onRemove }: WindowProps): ReactNode {
  const clock = (end: 'from' | 'to', label: string): ReactNode => (
    <TextInput
      type="time"
      size="xs"
      aria-label={label}
      error={!span[end]}
      // A time input cannot show 24:00, and an end of 00:00 means the same.
      value={span[end] === '24:00' ? '00:00' : span[end]}
      onChange={(event) => onChange({ ...span, [end]: event.currentTarget.value })}
    />
  );
  return (
    <Paper withBorder p={8}>
      <Group gap={3} grow wrap="nowrap" role="group" aria-label="Days" maw={380}>
        {WEEKDAYS.map((day) => {
          const chosen = span.days.includes(day);
          const days = WEEKDAYS.filter((other) => (other === day ? !chosen : span.days.includes(other)));
          return (
            <Button
              key={day}
              size="compact-xs"
              h={26}
              px={0}
              variant={chosen ? 'filled' : 'default'}
              aria-pressed={chosen}
              onClick={() => onChange({ ...span, days })}
            >
              {dayLabel(day)}
            </Button>
          );
        })}
      </Group>
      <Group gap={6} mt={8} wrap="nowrap">
        {clock('from', 'From')}
        <Text size="xs" c="dimmed">
          to
        </Text>
        {clock('to', 'To')}
        <CloseButton size="sm" ml="auto" aria-label="Remove these hours" onClick={onRemove} />
      </Group>
      {span.to && span.to <= span.from && (
        <Text size="xs" c="dimmed" mt={6}>
          {isAllDay(span) ? 'All day' : 'Ends the next day'}
        </Text>
      )}
      {span.days.length === 0 && <Input.Error mt={6}>Choose at least one day</Input.Error>}
    </Paper>
  );
}

interface Props {
  value: HoursWindow[];
  onChange: (hours: HoursWindow[]) => void;
  error?: ReactNode;
}

/** Weekly hours. None means always. */
export function HoursEditor({ value, onChange, error }: Props): ReactNode {
  return (
    <Stack gap={8}>
      {value.length === 0 && (
        <Text size="sm" c="dimmed">
          Active at any time of the week.
        </Text>
      )}
      {value.map((span, index) => (
        <WindowRow
          key={index}
          span={span}
          onChange={(next) => onChange(value.with(index, next))}
          onRemove={() => onChange(value.toSpliced(index, 1))}
        />
      ))}
      {error && value.every((span) => span.days.length > 0) && <Input.Error>{error}</Input.Error>}
      <Group gap={6}>
        <Button
          variant="default"
          size="xs"
          leftSection={<IconPlus size={14} />}
          onClick={() => onChange([...value, OFFICE_HOURS])}
        >
          Add hours
        </Button>
        <Menu position="bottom-start">
          <Menu.Target>
            <Button variant="default" size="xs" rightSection={<IconChevronDown size={14} />}>
              Presets
            </Button>
          </Menu.Target>
          <Menu.Dropdown>
            {Object.entries(PRESETS).map(([name, hours]) => (
              <Menu.Item
                key={name}
                onClick={() => onChange(hours)}
                rightSection={
                  <Text size="xs" c="dimmed" ml="md" span>
                    {summarizeHours(hours)}
                  </Text>
                }
              >
                {name}
              </Menu.Item>
            ))}
          </Menu.Dropdown>
        </Menu>
      </Group>
    </Stack>
  );
}
