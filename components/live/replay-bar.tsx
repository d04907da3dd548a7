'use client';
import { ActionIcon, Button, Group, Popover, Slider, Stack, Text } from '@mantine/core';
import { IconCalendar, IconPlayerPauseFilled, IconPlayerPlayFilled } from '@tabler/icons-react';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { useApp } from '@/lib/client/app-context';
import { formatMoment } from '@/lib/client/format';
import { MapOverlay } from '../map/map-overlay';
import { DateTimeInput } from '../ui/date-time-input';
import { ReplayMarks } from './replay-marks';
import { type Period, type Replay, lastHours } from './use-replay';

const STEP_MS = 200;
const SPANS = { Hour: 1, '6 hours': 6, Day: 24, Week: 168 };

/** The time slider. */
export function ReplayBar({
  replay,
  onPeriod,
}: {
  replay: Replay;
  onPeriod: (period: Period) => void;
}): ReactNode {
  const { from, to, history, error, step, setStep, time } = replay;
  const { timeZone } = useApp();
  const [isPlaying, setIsPlaying] = useState(false);
  const steps = history?.steps ?? 0;
  const advance = useEffectEvent(() => (step < steps ? setStep(step + 1) : setIsPlaying(false)));
  useEffect(() => {
    const timer = isPlaying ? setInterval(() => advance(), STEP_MS) : undefined;
    return () => clearInterval(timer);
  }, [isPlaying]);

  const moment = formatMoment(time, timeZone);
  const bound = (label: string, key: keyof Period): ReactNode => (
    <DateTimeInput
      label={label}
      timeZone={timeZone}
      value={new Date(replay[key]).toISOString()}
      onChange={(value) => value && Date.parse(value) > 0 && onPeriod({ from, to, [key]: Date.parse(value) })}
    />
  );
  return (
    <MapOverlay left={12} right={56} bottom={40} px="sm" py={8} maw={720} mx="auto">
      <Group gap="xs" wrap="nowrap">
        <ActionIcon
          variant="filled"
          color="accent"
          aria-label={isPlaying ? 'Pause' : 'Play'}
          loading={!history && !error}
          disabled={Boolean(error)}
          onClick={() => {
            if (step === steps) setStep(0);
            setIsPlaying(!isPlaying);
          }}
        >
          {isPlaying ? <IconPlayerPauseFilled size={14} /> : <IconPlayerPlayFilled size={14} />}
        </ActionIcon>
        <Text size="sm" fw={500} flex={1} c={error ? 'red' : undefined} truncate>
          {error?.message ?? moment}
        </Text>
        <Popover position="top-end" trapFocus>
          <Popover.Target>
            <Button variant="default" size="xs" leftSection={<IconCalendar size={14} />}>
              Period
            </Button>
          </Popover.Target>
          <Popover.Dropdown>
            <Stack gap="xs">
              <Group gap={6}>
                <Text size="sm">Last</Text>
                {Object.entries(SPANS).map(([label, hours]) => (
                  <Button
                    key={label}
                    variant="default"
                    size="compact-sm"
                    onClick={() => onPeriod(lastHours(hours))}
                  >
                    {label.toLowerCase()}
                  </Button>
                ))}
              </Group>
              {bound('From', 'from')}
              {bound('To', 'to')}
            </Stack>
          </Popover.Dropdown>
        </Popover>
      </Group>
      <ReplayMarks replay={replay} timeZone={timeZone} />
      <Slider
        mt={4}
        size="sm"
        max={steps || 1}
        value={step}
        onChange={setStep}
        label={null}
        thumbLabel="Time"
        thumbValueText={moment}
        disabled={!history}
      />
    </MapOverlay>
  );
}
