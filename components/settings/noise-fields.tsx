'use client';

import { Switch } from '@mantine/core';
import type { ReactNode } from 'react';
import { type App, USUAL_NOISE_FILTER } from '@/lib/model/app';
import { DurationField, useField } from '../ui/fields';
import { SpeedField } from '../ui/measure-fields';
import { SettingGroup } from '../ui/setting-group';
import { NoiseAdvice } from './noise-advice';

export function NoiseFields({ app }: { app: App }): ReactNode {
  const { value, onChange } = useField('noiseFilter');
  return (
    <SettingGroup
      title="Noise filter"
      description="Phones now and then report a position that is far out, which can end a visit or invent one."
    >
      {!value && <NoiseAdvice />}
      <Switch
        label="Ignore stray positions"
        description="Entries are not delayed. Exits are known one position later, and keep their true time."
        checked={Boolean(value)}
        onChange={({ currentTarget: { checked } }) =>
          onChange(checked ? (app.noiseFilter ?? USUAL_NOISE_FILTER) : null)
        }
      />
      {value && (
        <>
          <SpeedField
            name="noiseFilter.maxSpeedMetersPerSecond"
            label="Doubt a jump faster than"
            description="It counts only if the next position agrees, so trains and planes get through."
          />
          <DurationField
            name="noiseFilter.confirmExitSeconds"
            label="Wait to confirm an exit for up to"
            description="A second position outside confirms it sooner. One back inside calls it off."
          />
        </>
      )}
    </SettingGroup>
  );
}
