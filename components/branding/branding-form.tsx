'use client';
import { Button, Group } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { FormProvider, useForm, useWatch } from 'react-hook-form';
import { api } from '@/lib/client/api';
import { showBranding } from '@/lib/client/branding';
import { resolverFor } from '@/lib/client/form-values';
import { useInvalidate } from '@/lib/client/queries';
import { DEFAULT_BRANDING, isBranded } from '@/lib/model/branding/defaults';
import type { Branding } from '@/lib/model/branding/schemas';
import { SaveBar } from '../settings/save-bar';
import { TextField } from '../ui/fields';
import { SettingGroup } from '../ui/setting-group';
import { useUnsavedGuard } from '../ui/unsaved-guard';
import { useSave } from '../ui/use-save';
import { AccentField } from './accent-field';
import { brandingFormSchema, patchOf, typedColorSchema } from './branding-values';
import { LogoField } from './logo-field';
import { Preview } from './preview';

export function BrandingForm({ opened }: { opened: Branding }): ReactNode {
  const [saved, setSaved] = useState(opened);
  const form = useForm({
    resolver: resolverFor(brandingFormSchema, (values: Branding) => values),
    defaultValues: opened,
  });
  const { isDirty } = form.formState;
  const invalidate = useInvalidate();
  useUnsavedGuard(isDirty);

  const [name, typedColor, logo] = useWatch({ control: form.control, name: ['name', 'accentColor', 'logo'] });
  const [accentColor, setAccentColor] = useState(opened.accentColor);
  const whole = typedColorSchema.safeParse(typedColor).data;
  if (whole && whole !== accentColor) setAccentColor(whole);
  const shown = { name: name.trim() || saved.name, accentColor, logo };

  async function send(values: Branding): Promise<Branding> {
    const branding = await api('PATCH /branding', { body: await patchOf(saved, values) });
    showBranding(branding);
    setSaved(branding);
    form.reset(branding);
    await invalidate('/branding', '/server-audit');
    return branding;
  }
  const { saving, onSubmit } = useSave(form, undefined, send, () => {});

  return (
    <FormProvider {...form}>
      <form onSubmit={onSubmit} noValidate>
        <SettingGroup
          title="Name and logo"
          description="On every screen, shared link, printed report and e-mail."
        >
          <TextField name="name" label="Name" maw={320} />
          <LogoField />
        </SettingGroup>
        <SettingGroup
          title="Colour"
          description="For buttons, links and what is selected. Any colour will do."
        >
          <AccentField color={accentColor} />
        </SettingGroup>
        <SettingGroup title="Preview" description="Others see a saved change when they next load a page.">
          <Group gap="sm" align="stretch">
            <Preview branding={shown} scheme="light" />
            <Preview branding={shown} scheme="dark" />
          </Group>
          {isBranded(shown) && (
            <Group>
              <Button
                variant="default"
                onClick={() => form.reset(DEFAULT_BRANDING, { keepDefaultValues: true })}
              >
                Go back to the defaults
              </Button>
            </Group>
          )}
        </SettingGroup>
        {isDirty && <SaveBar label="Save branding" saving={saving} onCancel={() => form.reset(saved)} />}
      </form>
    </FormProvider>
  );
}
