'use client';
import { type ReactNode, type SyntheticEvent, useEffect } from 'react';
import { FormProvider, useForm } from 'react-hook-form';
import { useApp, useCan } from '@/lib/client/app-context';
import { resolverFor } from '@/lib/client/form-values';
import { plural } from '@/lib/client/format';
import { useApiMutation } from '@/lib/client/queries';
import { type App, type AppSettings, appInputSchema } from '@/lib/model/app';
import { confirmAction } from '../ui/confirm';
import { Fields } from '../ui/panel-form';
import { useUnsavedGuard } from '../ui/unsaved-guard';
import { useSave } from '../ui/use-save';
import { AppFields } from './app-fields';
import { SaveBar } from './save-bar';

/** What saving `next` would delete, in words. */
function losses(saved: AppSettings, next: AppSettings): string[] {
  const older = (what: string, days: number, before: number): string[] =>
    days > 0 && days < before ? [`${what} older than ${plural(days, 'day')}`] : [];
  const fixes = next.keepFixes
    ? older('positions', next.fixRetentionDays, saved.fixRetentionDays)
    : ['all stored positions'];
  return [
    ...(saved.keepFixes ? fixes : []),
    ...older('events', next.eventRetentionDays, saved.eventRetentionDays),
  ];
}

/** `opened` is the version being edited, which stays put while the app itself may change elsewhere. */
export function AppForm({ opened, onReopen }: { opened: App; onReopen: (app: App) => void }): ReactNode {
  const latest = useApp();
  const readOnly = !useCan('app:manage');
  const form = useForm({
    resolver: resolverFor(appInputSchema, (values: AppSettings) => values),
    defaultValues: opened,
  });
  const { isDirty } = form.formState;
  const update = useApiMutation('PATCH /', { onSuccess: onReopen });
  useUnsavedGuard(isDirty);
  useEffect(() => {
    if (!isDirty && latest.version > opened.version) onReopen(latest);
  }, [isDirty, latest, opened, onReopen]);

  // Only what was edited is sent, so that overwriting someone's change cannot also undo their longer retention.
  const edited = ([field, value]: [string, unknown]): boolean =>
    field === 'version' || JSON.stringify(value) !== JSON.stringify(Reflect.get(opened, field));
  const { saving, onSubmit, notice } = useSave(
    form,
    opened,
    (values) => update.mutateAsync({ body: Object.fromEntries(Object.entries(values).filter(edited)) }),
    () => {},
  );

  function submit(event: SyntheticEvent): void {
    const lost = losses(opened, form.getValues());
    if (lost.length === 0) return onSubmit(event);
    event.preventDefault();
    confirmAction({
      title: 'Delete history?',
      message: `Saving deletes ${lost.join(', and ')}, at once and for good.`,
      confirmLabel: 'Save and delete',
      color: 'red',
      onConfirm: () => onSubmit(event),
    });
  }

  return (
    <FormProvider {...form}>
      <form onSubmit={submit} noValidate>
        <Fields readOnly={readOnly}>
          <div>
            <AppFields app={opened} />
          </div>
        </Fields>
        {isDirty && (
          <SaveBar label="Save settings" saving={saving} notice={notice} onCancel={() => form.reset()} />
        )}
      </form>
    </FormProvider>
  );
}
