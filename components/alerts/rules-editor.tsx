'use client';
import { Alert, Button, Grid, Group, Menu, Stack, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconBellPlus, IconHistory, IconPlayerPlay, IconPlus } from '@tabler/icons-react';
import { type ReactNode, useMemo, useRef, useState } from 'react';
import { ApiError } from '@/lib/client/api';
import { useCan } from '@/lib/client/app-context';
import { useApiMutation, useApiQuery } from '@/lib/client/queries';
import type { AlertRule, AlertRulesVersion } from '@/lib/model/alert-rules';
import { BacktestDialog } from '../backtests/backtest-dialog';
import { JsonEditor, type JsonEditorHandle } from '../ui/json-editor';
import { Empty } from '../ui/list-states';
import { notifyDone } from '../ui/notify';
import { Terms } from '../ui/terms';
import { confirmLeave, useUnsavedGuard } from '../ui/unsaved-guard';
import { checkRules, rulesText } from './check-rules';
import { editorSchema } from './editor-schema';
import { ProblemList } from './problem-list';
import { RuleList } from './rule-list';
import { starterRules } from './starters';
import { VersionsDialog } from './versions-dialog';

export function RulesEditor({ saved }: { saved: AlertRulesVersion }): ReactNode {
  const mayEdit = useCan('alerts:write');
  const zones = useApiQuery('GET /live/zones').data?.items;
  const [base, setBase] = useState({ version: saved.version, text: rulesText(saved.rules) });
  const [text, setText] = useState(base.text);
  const isDirty = text !== base.text;
  useUnsavedGuard(isDirty);
  const editor = useRef<JsonEditorHandle>(null);
  const [showsVersions, versions] = useDisclosure();
  const mayBacktest = useCan('trails:read');
  const [testing, setTesting] = useState<AlertRule[] | null>(null);
  const schema = useMemo(() => editorSchema(zones), [zones]);
  const { rules, problems: found, problemAt } = useMemo(() => checkRules(text, zones), [text, zones]);
  const save = useApiMutation('PUT /alert-rules');
  const refusal = save.error instanceof ApiError ? save.error.problem : undefined;
  const problems = useMemo(() => {
    const pathOf = (field: string): (string | number)[] =>
      field.split('.').map((key) => (/^\d+$/.test(key) ? Number(key) : key));
    return [
      ...(refusal?.errors ?? []).map(({ field, message }) => problemAt(pathOf(field), message, 'error')),
      ...found,
    ];
  }, [refusal, found, problemAt]);

  // Someone else has saved, and nothing here would be lost by following.
  if (saved.version > base.version && !isDirty && !save.isPending) {
    setBase({ version: saved.version, text: rulesText(saved.rules) });
    setText(rulesText(saved.rules));
  }

  function send(body: AlertRule[] | null, sentText: string, version: number | null): void {
    if (!body) return editor.current?.goTo(problems[0]?.offset ?? 0);
    const onSuccess = (reply: AlertRulesVersion): void => {
      setBase({ version: reply.version, text: sentText });
      notifyDone(`Saved the rules as version ${reply.version}`);
    };
    save.mutate({ body: { rules: body }, query: { version } }, { onSuccess });
  }

  function restore(old: AlertRule[]): void {
    versions.close();
    confirmLeave(() => {
      setText(rulesText(old));
      send(old, rulesText(old), null);
    });
  }

  const saveText = (): void => send(rules, text, base.version);
  const edit = (next: string): void => {
    setText(next);
    if (save.isError) save.reset();
  };
  return (
    <Stack gap="sm">
      <Group gap="xs">
        {mayEdit && (
          <Button size="xs" disabled={!isDirty || !rules} loading={save.isPending} onClick={saveText}>
            Save rules
          </Button>
        )}
        {mayEdit && (
          <Menu position="bottom-start">
            <Menu.Target>
              <Button variant="default" size="xs" leftSection={<IconPlus size={15} />} disabled={!rules}>
                Add a rule
              </Button>
            </Menu.Target>
            <Menu.Dropdown>
              {starterRules(zones?.[0]?.name).map((starter) => (
                <Menu.Item key={starter.name} onClick={() => edit(rulesText([...(rules ?? []), starter]))}>
                  {starter.name}
                </Menu.Item>
              ))}
            </Menu.Dropdown>
          </Menu>
        )}
        <Button
          variant="default"
          size="xs"
          leftSection={<IconHistory size={15} />}
          disabled={saved.version === 0}
          onClick={versions.open}
        >
          Versions
        </Button>
        {mayBacktest && (
          <Button
            variant="default"
            size="xs"
            leftSection={<IconPlayerPlay size={15} />}
            disabled={!rules?.length}
            onClick={() => setTesting(rules)}
          >
            Backtest
          </Button>
        )}
        <Text size="xs" c="dimmed" role="status">
          {isDirty
            ? rules
              ? 'Not saved yet'
              : 'Fix the errors to save'
            : base.version > 0 && `Version ${base.version} is in force`}
        </Text>
      </Group>
      {save.error && !refusal?.errors && (
        <Alert color={refusal?.status === 409 ? 'yellow' : 'red'}>
          {refusal?.status === 409
            ? 'Someone else saved rules while you were editing. Theirs stay in Versions if you replace them.'
            : save.error.message}
          {refusal?.status === 409 && (
            <Button
              display="block"
              size="xs"
              variant="default"
              mt="xs"
              onClick={() => send(rules, text, null)}
            >
              Replace them with mine
            </Button>
          )}
        </Alert>
      )}
      <Grid>
        <Grid.Col span={{ base: 12, md: 8 }} miw={0}>
          <JsonEditor
            label="Alert rules"
            height="max(320px, 100dvh - 290px)"
            value={text}
            onChange={edit}
            schema={schema}
            problems={problems}
            readOnly={!mayEdit}
            onSave={mayEdit ? saveText : undefined}
            handle={editor}
          />
          <Text size="xs" c="dimmed" mt={6} visibleFrom="sm">
            <Terms>A rule repeats by its coalescence.</Terms> Ctrl+Space suggests facts, operators and zones.
            Ctrl+M lets Tab leave the editor.
          </Text>
        </Grid.Col>
        <Grid.Col span={{ base: 12, md: 4 }}>
          <Stack gap="xs">
            <ProblemList problems={problems} onPick={(offset) => editor.current?.goTo(offset)} />
            {rules?.length === 0 && (
              <Empty
                icon={<IconBellPlus />}
                title="No rules yet"
                description="Start with “Add a rule”, or paste a rule file from Ubudu."
              />
            )}
            {rules && (
              <RuleList
                rules={rules}
                onPick={(index) => editor.current?.goTo(problemAt(['rules', index], '', 'warning').offset)}
              />
            )}
          </Stack>
        </Grid.Col>
      </Grid>
      <BacktestDialog rules={testing} onClose={() => setTesting(null)} />
      {showsVersions && <VersionsDialog onClose={versions.close} onRestore={mayEdit ? restore : undefined} />}
    </Stack>
  );
}
