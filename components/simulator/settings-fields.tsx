'use client';
import { MultiSelect, SimpleGrid, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useFormContext } from 'react-hook-form';
import { useApp } from '@/lib/client/app-context';
import { formatDistance, formatSpeed, plural } from '@/lib/client/format';
import type { Beacon } from '@/lib/model/beacon';
import type { LonLat } from '@/lib/model/fence';
import { DevicePicker } from '../devices/device-picker';
import { PropertiesField, toRows } from '../devices/profile-fields';
import { DateTimeInput } from '../ui/date-time-input';
import { SelectField, SwitchField, TagsField } from '../ui/fields';
import { Fold } from '../ui/fold';
import { DistanceField, SpeedField } from '../ui/measure-fields';
import { namedOptions, optionsOf } from '../ui/options';
import { PositionInput } from '../ui/parsed-input';
import { Terms } from '../ui/terms';
import type { Settings } from './settings';

const ACTIVITIES = { walking: 'Walking', running: 'Running', cycling: 'Cycling', vehicle: 'In a vehicle' };
const BANDS = {
  immediate: 'Immediate',
  near: 'Near',
  medium_far: 'Medium-far',
  far: 'Far',
  high_far: 'High-far',
};

interface Props {
  settings: Settings;
  start: number;
  timeZone: string;
  at: LonLat | null;
  beacons: Beacon[];
  onGo: (to: LonLat) => void;
  onHear: (beaconIds: string[]) => void;
}

export function SettingsFields({ settings, start, timeZone, at, beacons, onGo, onHear }: Props): ReactNode {
  const { noiseFilter } = useApp();
  const { setValue, reset } = useFormContext<Settings>();
  const { tags, properties, speed, accuracy, beaconIds } = settings;
  const who = [...tags, properties.length > 0 && plural(properties.length, 'property', 'properties')];
  const how = [
    speed && formatSpeed(speed),
    accuracy && `±${formatDistance(accuracy)}`,
    beaconIds.length > 0 && plural(beaconIds.length, 'beacon'),
  ];
  return (
    <div>
      <Stack gap="sm" pb="md">
        <DateTimeInput
          label="The journey starts"
          description={`${timeZone.replaceAll('_', ' ')} time`}
          timeZone={timeZone}
          value={new Date(start).toISOString()}
          // A year is below 1970 for most of the time that it is being typed.
          onChange={(instant) => instant && instant > '1974' && setValue('startsAt', instant)}
        />
        <SwitchField name="includeDrafts" label="Include drafts" />
        <SwitchField
          name="hasNoise"
          label="Add GPS noise"
          description={
            settings.hasNoise &&
            `Positions wander by their accuracy, and one in 30 is far out (the orange rings). This app’s noise filter is ${noiseFilter ? 'on' : 'off'}.`
          }
        />
      </Stack>
      <Fold title="Tags and properties" summary={who.filter(Boolean).join(', ') || 'None'}>
        <TagsField name="tags" label="Tags" placeholder="Type a tag, then Enter" />
        <PropertiesField />
        <DevicePicker
          label="Copy from a real device"
          onPick={(device) =>
            reset({ ...settings, tags: device.tags, properties: toRows(device.properties) })
          }
        />
      </Fold>
      <Fold title="Movement and beacons" summary={how.filter(Boolean).join(' · ')}>
        <SimpleGrid cols={2} spacing="sm">
          <SpeedField name="speed" label="Speed" placeholder="Walking" />
          <DistanceField name="accuracy" label="Accuracy" placeholder="Exact" />
        </SimpleGrid>
        <SelectField
          name="activity"
          label="Activity"
          placeholder="Judged from its speed"
          clearable
          clearButtonProps={{ 'aria-label': 'No activity' }}
          data={optionsOf(ACTIVITIES)}
        />
        <MultiSelect
          label="Beacons in range"
          searchable
          limit={50}
          nothingFoundMessage="No beacon matches"
          data={namedOptions(beacons)}
          value={beaconIds}
          onChange={onHear}
        />
        <SelectField
          name="band"
          label="Heard as"
          description={<Terms>The distance band of those beacons.</Terms>}
          data={optionsOf(BANDS)}
        />
        <PositionInput label="Go to" value={at} onChange={(to) => void onGo(to)} />
        <Text size="xs" c="dimmed">
          These apply from the next move or wait, so one journey can be part cycled and part driven.
        </Text>
      </Fold>
    </div>
  );
}
