'use client';
import { Button, Grid, Group, Stack, Text } from '@mantine/core';
import { useDisclosure, useMediaQuery } from '@mantine/hooks';
import { IconBellPlus, IconBraces, IconHistory, IconPlayerPlay } from '@tabler/icons-react';
import { type ReactNode, useMemo, useRef, useState } from 'react';
import { ApiError } from '@/lib/client/api';
import { useCan } from '@/lib/client/app-context';
import { useApiMutation } from '@/lib/client/queries';
import type { AlertRule, AlertRulesVersion } from '@/lib/model/alert-rules';
import { BacktestDialog } from '../backtests/backtest-dialog';
import { confirmAction } from '../ui/confirm';
import { JsonEditor, type JsonEditorHandle } from '../ui/json-editor';
import { Empty } from '../ui/list-states';
import { notifyDone } from '../ui/notify';
import { Terms } from '../ui/terms';
import { confirmLeave, useUnsavedGuard } from '../ui/unsaved-guard';
import { AddRuleMenu } from './add-rule-menu';
import { checkRules } from './check-rules';
import { editorSchema } from './editor-schema';
import { RuleDialog } from './form/rule-dialog';
import { ProblemList } from './problem-list';
import { RuleList } from './rule-list';
import { ruleAt, rulesText, withRule, withoutRule } from './rules-text';
import { SaveFailure } from './save-failure';
import { VersionsDialog } from './versions-dialog';
import { useSurroundings } from './warnings/use-surroundings';

export function RulesEditor({ saved }: { saved: AlertRulesVersion }): ReactNode {
  const mayEdit = useCan('alerts:write');
  const [base, setBase] = useState({ version: saved.version, text: rulesText(saved.rules) });
  const [text, setText] = useState(base.text);
  const around = useSurroundings(text);
  const { zones } = around;
  const [inForm, setInForm] = useState<{ rule: AlertRule; index?: number } | null>(null);
  const isNarrow = useMediaQuery('(max-width: 47.99em)', false, { getInitialValueInEffect: false });
  const [wantsJson, json] = useDisclosure();
  const isDirty = text !== base.text;
  useUnsavedGuard(isDirty);
  const editor = useRef<JsonEditorHandle>(null);
  const [showsVersions, versions] = useDisclosure();
  const mayBacktest = useCan('trails:read');
  const [testing, setTesting] = useState<AlertRule[] | null>(null);
  const schema = useMemo(() => editorSchema(zones), [zones]);
  const { rules, problems: found, problemAt } = useMemo(() => checkRules(text, around), [text, around]);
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
  if (saved.version > base.version && !isDirty && !save.isPending && !inForm) {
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
  const actions = {
    edit: (index: number) => setInForm({ rule: ruleAt(text, index), index }),
    remove: (index: number) =>
      confirmAction({
        title: `Remove ${rules?.[index]?.name ?? `rule ${index + 1}`}?`,
        message: 'It runs until you save the rules. Saved rules stay under Versions.',
        confirmLabel: 'Remove',
        color: 'red',
        onConfirm: () => edit(withoutRule(text, index)),
      }),
  };
  function goTo(offset: number): void {
    json.open();
    editor.current?.goTo(offset);
  }
  const showsJson = !isNarrow || wantsJson || !rules;
  return (
    <Stack gap="sm">
      <Group gap="xs">
        {mayEdit && (
          <Button size="xs" disabled={!isDirty || !rules} loading={save.isPending} onClick={saveText}>
            Save rules
          </Button>
        )}
        {mayEdit && (
          <AddRuleMenu
            rules={rules}
            zoneName={zones?.[0]?.name}
            onForm={(rule) => setInForm({ rule })}
            onJson={(rule) => {
              edit(withRule(text, rule));
              json.open();
            }}
          />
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
      <SaveFailure error={save.error} onReplace={() => send(rules, text, null)} />
      <Grid>
        <Grid.Col span={{ base: 12, md: 4 }}>
          <Stack gap="xs">
            <ProblemList problems={problems} onPick={goTo} />
            {rules?.length === 0 && (
              <Empty
                icon={<IconBellPlus />}
                title="No rules yet"
                description={
                  mayEdit
                    ? 'Start with “Add a rule”, or paste a rule file from Ubudu.'
                    : 'An admin or an operator can add them.'
                }
              />
            )}
            {rules && (
              <RuleList
                rules={rules}
                zones={zones}
                actions={mayEdit ? actions : undefined}
                onPick={(index) => goTo(problemAt(['rules', index], '', 'warning').offset)}
              />
            )}
          </Stack>
        </Grid.Col>
        <Grid.Col span={{ base: 12, md: 8 }} miw={0}>
          {showsJson ? (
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
          ) : (
            <Button variant="subtle" size="xs" leftSection={<IconBraces size={15} />} onClick={json.open}>
              Show the JSON
            </Button>
          )}
          <Text size="xs" c="dimmed" mt={6} visibleFrom="sm">
            <Terms>A rule repeats by its coalescence.</Terms> Ctrl+Space suggests facts, operators and zones.
            Ctrl+M lets Tab leave the editor.
          </Text>
        </Grid.Col>
      </Grid>
      {inForm && (
        <RuleDialog
          rule={inForm.rule}
          isNew={inForm.index === undefined}
          rules={rules ?? []}
          around={around}
          onDone={(rule) => {
            edit(withRule(text, rule, inForm.index));
            setInForm(null);
          }}
          onClose={() => setInForm(null)}
        />
      )}
      <BacktestDialog rules={testing} onClose={() => setTesting(null)} />
      {showsVersions && <VersionsDialog onClose={versions.close} onRestore={mayEdit ? restore : undefined} />}
    </Stack>
  );
}
