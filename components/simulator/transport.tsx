'use client';
import { ActionIcon, Button, Group, Menu, Slider, Tooltip } from '@mantine/core';
import { IconArrowBackUp, IconClock, IconPlayerPause, IconPlayerPlay, IconTrash } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { formatDuration } from '@/lib/client/format';
import { DAY_MS, MINUTE_MS, SECOND_MS } from '@/lib/model/time';
import { MapOverlay } from '../map/map-overlay';
import { type Gait, wait } from './journey';
import type { Journey } from './use-journey';

const WAITS = [1, 5, 15, 60].map((minutes) => minutes * MINUTE_MS);
const SILENCES = [1, 7, 30].map((days) => days * DAY_MS);

function Tool({
  label,
  onClick,
  children,
}: {
  label: string;
  onClick: (() => void) | null;
  children: ReactNode;
}): ReactNode {
  return (
    <Tooltip label={label}>
      <ActionIcon aria-label={label} disabled={!onClick} onClick={() => onClick?.()}>
        {children}
      </ActionIcon>
    </Tooltip>
  );
}

/** Replays the journey, lets time pass, and takes moves back. */
export function Transport({ journey, gait }: { journey: Journey; gait: Gait }): ReactNode {
  const { steps, shown, isPlaying, change, undo, seek, togglePlay } = journey;
  const hasMoved = steps.length > 1;
  const items = (durations: number[], isSilent: boolean): ReactNode =>
    durations.map((ms) => (
      <Menu.Item key={ms} onClick={() => change((before) => wait(before, ms, gait, isSilent))}>
        {formatDuration(ms / SECOND_MS)}
      </Menu.Item>
    ));
  return (
    <MapOverlay bottom={40} left={12} right={56} maw={560} p={6}>
      <Group gap={6} wrap="nowrap">
        <Tool label={isPlaying ? 'Pause' : 'Play the journey'} onClick={hasMoved ? togglePlay : null}>
          {isPlaying ? <IconPlayerPause size={16} /> : <IconPlayerPlay size={16} />}
        </Tool>
        <Slider
          flex={1}
          size="sm"
          mr={6}
          thumbLabel="Moment in the journey"
          label={null}
          disabled={!hasMoved}
          min={0}
          max={Math.max(1, steps.length - 1)}
          value={Math.max(0, shown.length - 1)}
          onChange={seek}
        />
        <Menu position="top-end">
          <Menu.Target>
            <Button
              variant="default"
              size="xs"
              leftSection={<IconClock size={14} />}
              disabled={steps.length === 0}
            >
              Wait
            </Button>
          </Menu.Target>
          <Menu.Dropdown>
            <Menu.Label>Stay here for</Menu.Label>
            {items(WAITS, false)}
            <Menu.Label>Switch the phone off for</Menu.Label>
            {items(SILENCES, true)}
          </Menu.Dropdown>
        </Menu>
        <Tool label="Undo" onClick={undo}>
          <IconArrowBackUp size={16} />
        </Tool>
        <Tool label="Start again" onClick={steps.length > 0 ? () => change(() => []) : null}>
          <IconTrash size={16} />
        </Tool>
      </Group>
    </MapOverlay>
  );
}
