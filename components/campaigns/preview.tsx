'use client';
import { NativeSelect, Stack, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { withoutBlanks } from '@/lib/client/form-values';
import { fillPlaceholders } from '@/lib/engine/campaigns/placeholders';
import { blankProfile } from '@/lib/engine/state';
import { type Action, actionSchema } from '@/lib/model/action';
import type { DeviceProfile } from '@/lib/model/device';
import { DevicePicker } from '../devices/device-picker';
import { USED_BY_KIND } from './action-fields';
import { actionBody, useCampaignValue } from './campaign-values';
import { Phone } from './phone';

/** What the phone will show, with placeholders filled in from a real device or from typed values. */
export function Preview({ timeZone }: { timeZone: string }): ReactNode {
  const [kind, typed, variants] = [
    useCampaignValue('kind'),
    useCampaignValue('actions'),
    useCampaignValue('variants'),
  ];
  const [properties, setProperties] = useState<DeviceProfile['properties']>({});
  const [variant, setVariant] = useState(0);
  const profile = { ...blankProfile('preview'), properties };
  const firstMessage = typed.find(({ type }) => type === 'message');
  const actions = typed
    .filter(({ type }) => USED_BY_KIND[kind].includes(type))
    .map((action) => (action === firstMessage ? { ...action, ...variants[variant - 1] } : action));
  const words = actions
    .flatMap(({ type, title, text }) => (type === 'message' ? [title, text] : []))
    .join('\n');
  const names = [
    ...new Set([...words.matchAll(/\{([^{}|\n]+)[^{}]*\}/g)].map(([, name = '']) => name.trim())),
  ];

  const notices = actions.flatMap((action): Action[] => {
    if (action.type !== 'message')
      return [actionSchema.safeParse(withoutBlanks(actionBody(action))).data ?? []].flat();
    const [title = '', text = ''] = [action.title, action.text].map((part) =>
      fillPlaceholders(part, profile),
    );
    const imageUrl = /^https?:\/\/.+\/./.test(action.imageUrl) ? action.imageUrl : undefined;
    return title || text ? [{ type: 'message', title, text, imageUrl }] : [];
  });

  return (
    <Stack gap="xs">
      <Phone
        mih={250}
        time={Date.now()}
        timeZone={timeZone}
        notices={notices}
        empty="Nothing shows on the phone"
      />
      {variants.length > 0 && (
        <NativeSelect
          aria-label="Wording to preview"
          data={['Original wording', ...variants.map(({ name }) => name)].map((label, index) => ({
            value: `${index}`,
            label,
          }))}
          value={variant}
          onChange={(event) => setVariant(Number(event.currentTarget.value))}
        />
      )}
      {names.slice(0, 5).map((name) => (
        <TextInput
          key={name}
          aria-label={`Preview value for {${name}}`}
          placeholder={`Try a value for {${name}}`}
          value={fillPlaceholders(`{${name}|}`, profile)}
          onChange={({ currentTarget: { value } }) => {
            const others = Object.entries(properties).filter(([other]) => other !== name);
            setProperties(Object.fromEntries(value ? [...others, [name, value]] : others));
          }}
        />
      ))}
      {names.length > 0 && (
        <DevicePicker label="Or preview as a device" onPick={(device) => setProperties(device.properties)} />
      )}
    </Stack>
  );
}
