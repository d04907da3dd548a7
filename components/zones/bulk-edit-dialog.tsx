'use client';
import { Button, Chip, Group, Modal, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { FormProvider, useForm } from 'react-hook-form';
import { showProblem } from '@/lib/client/errors';
import { formatCount, plural } from '@/lib/client/format';
import { useApiMutation } from '@/lib/client/queries';
import { useZoneTags } from '@/lib/client/zones';
import type { Zone, ZoneFields } from '@/lib/model/zone';
import { useNotifyUndoable } from '../imports/undo';
import { FormError, TagsField } from '../ui/fields';
import { DistanceField } from '../ui/measure-fields';
import { SETTINGS } from './zone-settings';
import { BLANK_ZONE } from './zone-values';

type Setting = keyof typeof SETTINGS;

export function BulkEditDialog({
  zones: selection,
  onClose,
}: {
  zones: Zone[];
  onClose: () => void;
}): ReactNode {
  const ids = selection.map(({ id }) => id);
  const circles = selection.filter(({ fences }) => fences.some(({ type }) => type === 'circle')).length;
  const notifyUndoable = useNotifyUndoable();
  const tags = useZoneTags();
  const [chosen, setChosen] = useState<Setting[]>([]);
  const form = useForm({
    defaultValues: {
      ...BLANK_ZONE,
      addTags: [] as string[],
      removeTags: [] as string[],
      radiusMeters: null as number | null,
    },
  });
  const zones = plural(ids.length, 'zone');
  const edit = useApiMutation('POST /zones/bulk', {
    onError: (error) => showProblem(form, error),
    onSuccess({ importId }) {
      notifyUndoable(`Changed ${zones}`, importId);
      onClose();
    },
  });
  const submit = form.handleSubmit(({ addTags, removeTags, radiusMeters, ...values }) => {
    const names = chosen.flatMap((name): (keyof ZoneFields)[] =>
      name === 'venueId' ? [name, 'floor'] : [name],
    );
    edit.mutate({
      body: {
        ids,
        addTags,
        removeTags,
        radiusMeters: radiusMeters ?? undefined,
        set: Object.fromEntries(names.map((name) => [name, values[name]])),
      },
    });
  });
  const [addTags, removeTags, radius] = form.watch(['addTags', 'removeTags', 'radiusMeters']);

  return (
    <Modal opened onClose={onClose} title={`Edit ${zones}`} size={500} closeOnClickOutside={false}>
      <FormProvider {...form}>
        <form onSubmit={submit}>
          <Stack>
            <Group grow gap="xs" align="flex-start">
              <TagsField name="addTags" label="Add tags" data={tags} limit={20} />
              <TagsField name="removeTags" label="Remove tags" data={tags} limit={20} />
            </Group>
            {circles > 0 && (
              <DistanceField
                name="radiusMeters"
                label="Radius"
                placeholder="Leave as it is"
                description={
                  circles < ids.length && `Only circles have one: ${formatCount(circles)} of these ${zones}.`
                }
              />
            )}
            <div role="group" aria-labelledby="also-change">
              <Text id="also-change" size="sm" fw={500} mb={6}>
                Also change
              </Text>
              <Chip.Group multiple value={chosen} onChange={(names) => setChosen(names as Setting[])}>
                <Group gap={6}>
                  {Object.entries(SETTINGS).map(([name, { label }]) => (
                    <Chip key={name} value={name} size="xs" radius="sm" variant="outline">
                      {label}
                    </Chip>
                  ))}
                </Group>
              </Chip.Group>
            </div>
            {chosen.map((name) => (
              <div key={name}>{SETTINGS[name].field}</div>
            ))}
            <FormError />
            <Group justify="flex-end" gap="xs">
              <Button variant="default" onClick={onClose}>
                Cancel
              </Button>
              <Button
                type="submit"
                loading={edit.isPending}
                disabled={chosen.length + addTags.length + removeTags.length === 0 && radius === null}
              >
                Change {zones}
              </Button>
            </Group>
          </Stack>
        </form>
      </FormProvider>
    </Modal>
  );
}
