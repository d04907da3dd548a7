'use client';
import { Radio, Stack } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { formatCount, formatTime } from '@/lib/client/format';
import { type UnitSystem, chooseUnitSystem, unitSystem } from '@/lib/client/units';
import { SettingGroup } from '../ui/setting-group';

export function UnitsGroup(): ReactNode {
  const [system, setSystem] = useState(unitSystem);
  const [now] = useState(Date.now);
  function choose(next: string): void {
    setSystem(next as UnitSystem);
    chooseUnitSystem(next as UnitSystem);
  }
  return (
    <SettingGroup title="Units" description="For you, in this browser. Nothing stored changes.">
      <Radio.Group
        label="Distances and speeds"
        description={`Dates and numbers follow your browser’s language: ${formatTime(now)}, and ${formatCount(12_345.6)}.`}
        value={system}
        onChange={choose}
      >
        <Stack gap="xs" my="xs">
          <Radio value="metric" label="Metres, kilometres and km/h" />
          <Radio value="imperial" label="Feet, miles and mph" />
        </Stack>
      </Radio.Group>
    </SettingGroup>
  );
}
