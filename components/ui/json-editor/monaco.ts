// Every editor feature but only one language. The JSON support would load the features later anyway, after the
// editor has started and can no longer take their services.
import 'monaco-editor/features/register.all.js';
import 'monaco-editor/internal/common/workers.js';
import { useComputedColorScheme } from '@mantine/core';
import { editor } from 'monaco-editor/editor.js';
import { useLayoutEffect } from 'react';

export { MarkerSeverity, editor } from 'monaco-editor/editor.js';
export { jsonDefaults } from 'monaco-editor/languages/features/json/register.js';

Object.assign(globalThis, {
  MonacoEnvironment: {
    getWorker: (_id: string, label: string) =>
      label === 'json'
        ? new Worker(new URL('./json-worker.js', import.meta.url), { type: 'module' })
        : new Worker(new URL('./editor-worker.js', import.meta.url), { type: 'module' }),
  },
});

// Monaco rejects its own pending work when an editor closes, and leaves that unhandled.
addEventListener('unhandledrejection', (event) => {
  if ((event.reason as Error | undefined)?.name === 'Canceled') event.preventDefault();
});

/** Monaco dims the last line's number to less contrast than text needs. */
const lineNumbers = (color: string): editor.IColors => ({
  'editorLineNumber.foreground': color,
  'editorLineNumber.dimmedForeground': color,
});

editor.defineTheme('light', {
  base: 'vs',
  inherit: true,
  rules: [],
  colors: { 'editor.background': '#ffffff', ...lineNumbers('#626474') },
});
editor.defineTheme('dark', {
  base: 'vs-dark',
  inherit: true,
  rules: [],
  colors: { 'editor.background': '#18191e', ...lineNumbers('#8c8e9d') },
});

export function useEditorTheme(): void {
  const scheme = useComputedColorScheme('light', { getInitialValueInEffect: false });
  useLayoutEffect(() => editor.setTheme(scheme), [scheme]);
}

export const OPTIONS: editor.IEditorOptions = {
  automaticLayout: true,
  fixedOverflowWidgets: true,
  fontSize: 13,
  lineNumbersMinChars: 3,
  minimap: { enabled: false },
  overviewRulerBorder: false,
  padding: { top: 10, bottom: 10 },
  quickSuggestions: { strings: true, other: true },
  renderLineHighlight: 'none',
  scrollBeyondLastLine: false,
  scrollbar: { alwaysConsumeMouseWheel: false },
  stickyScroll: { enabled: false },
  wordWrap: 'on',
  wrappingIndent: 'indent',
};
