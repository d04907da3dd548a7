'use client';
import { Input, SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { useFormState, useWatch } from 'react-hook-form';
import type { App, AppSettings } from '@/lib/model/app';
import { DurationField, NumberField, SwitchField } from '../ui/fields';
import { DistanceField } from '../ui/measure-fields';
import { SettingGroup } from '../ui/setting-group';
import { PeopleFactor } from '../venues/people-factor';
import { IdentityFields } from './identity-fields';
import { NoiseFields } from './noise-fields';
import { NotificationFields } from './notification-fields';

const BANDS = { immediate: 'Immediate', near: 'Near', mediumFar: 'Medium-far', far: 'Far' };

function BandFields(): ReactNode {
  const { beaconBands } = useFormState<AppSettings>().errors;
  return (
    <Input.Wrapper
      error={beaconBands?.message ?? beaconBands?.root?.message}
      description="Where each band ends. Anything farther is high-far."
    >
      <SimpleGrid cols={{ base: 2, xs: 4 }} spacing="xs">
        {Object.entries(BANDS).map(([band, label]) => (
          <DistanceField key={band} id={band} name={`beaconBands.${band}`} label={label} />
        ))}
      </SimpleGrid>
    </Input.Wrapper>
  );
}

function DaysField(props: {
  name: string;
  label: string;
  description: string;
  disabled?: boolean;
}): ReactNode {
  const days: unknown = useWatch({ name: props.name });
  return (
    <NumberField
      {...props}
      suffix={days === 1 ? ' day' : ' days'}
      allowDecimal={false}
      allowNegative={false}
    />
  );
}

export function AppFields({ app }: { app: App }): ReactNode {
  const keepFixes = useWatch<AppSettings, 'keepFixes'>({ name: 'keepFixes' });
  return (
    <>
      <SettingGroup title="App" description={`Its id, for the API and the SDK, is ${app.id}.`}>
        <IdentityFields hasPackageName={Boolean(app.packageName)} />
      </SettingGroup>
      <SettingGroup title="Devices" description="These hold for every zone and campaign.">
        <DurationField
          name="presenceTimeoutSeconds"
          label="End a visit after silence of"
          description="Also called the presence timeout. A device that reports less often than this keeps leaving and coming back."
        />
        <DurationField
          name="ruleDownloadSeconds"
          label="Phones download the rules every"
          description="For working offline. From 1 minute to 48 hours."
        />
      </SettingGroup>
      <SettingGroup
        title="People"
        description="Live shows an estimate of people. A venue or zone can have a figure of its own."
      >
        <PeopleFactor of="app" />
      </SettingGroup>
      <NotificationFields />
      <NoiseFields app={app} />
      <SettingGroup title="Beacons" description="A zone is entered within the distance bands that it names.">
        <BandFields />
        <DurationField name="beaconTimeoutSeconds" label="Leave a beacon’s zone when it is not heard for" />
      </SettingGroup>
      <SettingGroup
        title="Public key"
        description="It ships inside apps and pages, so anyone can get hold of it."
      >
        <SwitchField
          name="publicKeyOnlyRegisters"
          label="Use it only to register devices"
          description="When off, anyone who has the key and a device’s id can move that device and collect its messages, unless the device has a token of its own. When on, the SDK and addresses from Connect a device go on working, and positions sent with the public key itself are refused."
        />
        <NumberField
          name="newDevicesPerDay"
          label="New devices from one address in a day"
          description="A whole stadium can share one address. Leave it empty for no limit."
          placeholder="No limit"
          thousandSeparator
          allowDecimal={false}
          allowNegative={false}
        />
      </SettingGroup>
      <SettingGroup
        title="Privacy"
        description="Periods count from when data arrives. What is older is deleted for good."
      >
        <SwitchField
          name="keepFixes"
          label="Keep positions"
          description="When off, zones and campaigns still work, but there are no trails and no past to try a campaign on."
        />
        <DaysField
          name="fixRetentionDays"
          label="Keep positions for"
          description="Every position and beacon reading."
          disabled={!keepFixes}
        />
        <DaysField
          name="eventRetentionDays"
          label="Keep events for"
          description="Entries, exits, campaign decisions and alerts. Insights and segments look back no farther."
        />
      </SettingGroup>
    </>
  );
}
