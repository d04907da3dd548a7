'use client';
import { Button, Grid, Menu, Stack, Tabs } from '@mantine/core';
import { type ReactNode, type SyntheticEvent, useRef, useState } from 'react';
import { FormProvider, useForm } from 'react-hook-form';
import { useCan } from '@/lib/client/app-context';
import { resolverFor } from '@/lib/client/form-values';
import { useApiMutation } from '@/lib/client/queries';
import { type Segment, type SegmentTree, segmentInputSchema, segmentTreeSchema } from '@/lib/model/segment';
import { UsesList } from '../campaigns/uses-list';
import { confirmDelete } from '../ui/confirm';
import { FormError, TextField } from '../ui/fields';
import { MoreMenu } from '../ui/more-menu';
import { Page } from '../ui/page';
import { Fields } from '../ui/panel-form';
import { useUnsavedGuard } from '../ui/unsaved-guard';
import { useSave } from '../ui/use-save';
import { GroupFields } from './group-fields';
import { LiveCount } from './live-count';
import { Members } from './members';
import { SegmentJson } from './segment-json';
import { type SegmentValues, toBody, toTree, toValues } from './segment-values';

const resolver = resolverFor<SegmentValues, SegmentTree>(segmentTreeSchema, toBody);
const BLANK = { ...segmentInputSchema.parse({ name: 'New' }), name: '' };

interface Props {
  saved?: Segment;
  all: Segment[];
  onClose: () => void;
  onSaved: (id: string) => void;
}

export function SegmentBuilder({ saved, all, onClose, onSaved }: Props): ReactNode {
  const canEdit = useCan('campaigns:write');
  const canList = useCan('trails:read');
  const [defaultValues] = useState(() => toValues(saved ? toTree(saved, all) : BLANK));
  const form = useForm<SegmentValues, unknown, SegmentTree>({ defaultValues, resolver });
  const [tab, setTab] = useState<string | null>('filters');
  const [jsonProblem, setJsonProblem] = useState<string | null>(null);
  const isEdited = form.formState.isDirty || Boolean(jsonProblem);
  useUnsavedGuard(isEdited);

  const create = useApiMutation('POST /segments');
  const update = useApiMutation('PATCH /segments/{id}');
  const remove = useApiMutation('DELETE /segments/{id}', { onSuccess: onClose });
  const savedId = useRef('');
  async function send({ groups = [], ...fields }: SegmentTree): Promise<Segment> {
    const body = { ...fields, groups };
    const segment = await (saved
      ? update.mutateAsync({ params: { id: saved.id }, body })
      : create.mutateAsync({ body }));
    savedId.current = segment.id;
    return segment;
  }
  const { saving, onSubmit, notice } = useSave(form, saved, send, () => onSaved(savedId.current));

  function save(event: SyntheticEvent): void {
    // Errors are shown beside the filters.
    setTab('filters');
    onSubmit(event);
  }

  function askToDelete({ id, name }: Segment): void {
    const onConfirm = (): Promise<unknown> =>
      remove.mutateAsync({ params: { id }, query: { withGroups: true } });
    confirmDelete({ name, message: <UsesList kind="segment" id={id} />, onConfirm });
  }

  const actions = canEdit && (
    <>
      {saved && (
        <MoreMenu label={`More for ${saved.name}`}>
          <Menu.Item color="red" onClick={() => askToDelete(saved)}>
            Delete
          </Menu.Item>
        </MoreMenu>
      )}
      <Button loading={saving} disabled={Boolean(jsonProblem)} onClick={save}>
        Save segment
      </Button>
    </>
  );
  return (
    <Page title={saved?.name ?? 'New segment'} actions={actions} onBack={onClose}>
      <FormProvider {...form}>
        <Grid gap="xl">
          <Grid.Col span={{ base: 12, md: 9 }}>
            <Stack>
              <FormError />
              {notice}
              <TextField name="name" label="Name" placeholder="Regulars" maw={360} disabled={!canEdit} />
              <Tabs value={tab} onChange={setTab} keepMounted={false}>
                <Tabs.List mb="md">
                  <Tabs.Tab value="filters" disabled={Boolean(jsonProblem)}>
                    Filters
                  </Tabs.Tab>
                  <Tabs.Tab value="json">JSON</Tabs.Tab>
                  {canList && (
                    <Tabs.Tab value="members" disabled={Boolean(jsonProblem)}>
                      Members
                    </Tabs.Tab>
                  )}
                </Tabs.List>
                <Tabs.Panel value="filters">
                  <Fields readOnly={!canEdit}>
                    <GroupFields at="" level={0} others={all.filter(({ id }) => id !== saved?.id)} />
                  </Fields>
                </Tabs.Panel>
                <Tabs.Panel value="json">
                  <SegmentJson problem={jsonProblem} onProblem={setJsonProblem} />
                </Tabs.Panel>
                <Tabs.Panel value="members">
                  <Members id={saved?.id} isEdited={isEdited} />
                </Tabs.Panel>
              </Tabs>
            </Stack>
          </Grid.Col>
          <Grid.Col span={{ base: 12, md: 3 }}>
            <Stack pos="sticky" top={16}>
              <LiveCount savedId={saved?.id} />
            </Stack>
          </Grid.Col>
        </Grid>
      </FormProvider>
    </Page>
  );
}
