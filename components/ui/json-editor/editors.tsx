'use client';
import {
  type ReactNode,
  type Ref,
  useEffect,
  useEffectEvent,
  useImperativeHandle,
  useRef,
  useState,
} from 'react';
import type { JsonProblem } from './problems';
import { MarkerSeverity, OPTIONS, editor, jsonDefaults, useEditorTheme } from './monaco';

export interface JsonEditorHandle {
  goTo(offset: number): void;
}

export interface JsonEditorProps {
  label: string;
  value: string;
  onChange: (text: string) => void;
  /** A JSON Schema, for completion and hover help. It is also checked, unless `problems` is given. Memoise it. */
  schema?: object;
  problems?: JsonProblem[];
  readOnly?: boolean;
  /** Called on Ctrl-S. */
  onSave?: () => void;
  handle?: Ref<JsonEditorHandle>;
}

const FILL = { height: '100%' };

export function Editor({
  label,
  value,
  onChange,
  schema,
  problems,
  readOnly,
  onSave,
  handle,
}: JsonEditorProps): ReactNode {
  useEditorTheme();
  const container = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<editor.IStandaloneCodeEditor>();
  /** What was reported and has not come back as `value` yet. Fast typing runs ahead of rendering. */
  const echoes = useRef<string[]>([]);
  const changed = useEffectEvent(onChange);
  const firstValue = useEffectEvent(() => value);

  useEffect(() => {
    const model = editor.createModel(firstValue(), 'json');
    model.updateOptions({ tabSize: 2, indentSize: 2 });
    const created = editor.create(container.current as HTMLElement, {
      ...OPTIONS,
      model,
      wordBasedSuggestions: 'off',
    });
    model.onDidChangeContent(() => {
      echoes.current.push(model.getValue());
      changed(model.getValue());
    });
    setView(created);
    return () => {
      created.dispose();
      model.dispose();
    };
  }, []);

  useEffect(() => view?.updateOptions({ readOnly, ariaLabel: label }), [view, readOnly, label]);

  useEffect(() => {
    const model = view?.getModel();
    const isEcho = echoes.current.splice(0, echoes.current.lastIndexOf(value) + 1).length > 0;
    if (!model || isEcho || model.getValue() === value) return;
    // As an edit rather than a reset, so that it can be undone.
    model.pushStackElement();
    model.pushEditOperations([], [{ range: model.getFullModelRange(), text: value }], () => null);
    model.pushStackElement();
    echoes.current = [];
  }, [view, value]);

  const checksItself = problems === undefined;
  useEffect(() => {
    jsonDefaults.setDiagnosticsOptions({
      validate: checksItself,
      allowComments: false,
      schemas: schema ? [{ uri: 'schema:document', fileMatch: ['*'], schema }] : [],
    });
  }, [schema, checksItself]);

  useEffect(() => {
    const model = view?.getModel();
    if (!model || !problems) return;
    const markers = problems.map(({ offset, length, message, severity }) => {
      const [start, end] = [model.getPositionAt(offset), model.getPositionAt(offset + length)];
      return {
        message,
        severity: severity === 'error' ? MarkerSeverity.Error : MarkerSeverity.Warning,
        startLineNumber: start.lineNumber,
        startColumn: start.column,
        endLineNumber: end.lineNumber,
        endColumn: end.column,
      };
    });
    editor.setModelMarkers(model, 'problems', markers);
  }, [view, problems]);

  useImperativeHandle(handle, () => ({
    goTo(offset) {
      const position = view?.getModel()?.getPositionAt(offset);
      if (!view || !position) return;
      view.setPosition(position);
      view.revealPositionInCenterIfOutsideViewport(position);
      view.focus();
    },
  }));

  return (
    <div
      ref={container}
      style={FILL}
      onKeyDownCapture={(event) => {
        if (!onSave || event.key.toLowerCase() !== 's' || !(event.ctrlKey || event.metaKey)) return;
        event.preventDefault();
        onSave();
      }}
    />
  );
}

export function Diff({ before, after }: { before: string; after: string }): ReactNode {
  useEditorTheme();
  const container = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const [original, modified] = [editor.createModel(before, 'json'), editor.createModel(after, 'json')];
    const view = editor.createDiffEditor(container.current as HTMLElement, {
      ...OPTIONS,
      readOnly: true,
      renderSideBySide: false,
      renderOverviewRuler: false,
      renderGutterMenu: false,
      originalAriaLabel: 'Before',
      modifiedAriaLabel: 'After',
    });
    const compared = view.createViewModel({ original, modified });
    view.setModel(compared);
    return () => {
      view.setModel(null);
      for (const part of [compared, view, original, modified]) part.dispose();
    };
  }, [before, after]);
  return <div ref={container} style={FILL} />;
}
