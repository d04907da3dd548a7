'use client';
import { Textarea, type TextareaProps } from '@mantine/core';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { formatPosition } from '@/lib/client/format';
import { parsePlace } from '@/lib/client/parse-place';
import type { LonLat } from '@/lib/model/fence';

interface Props extends Omit<TextareaProps, 'value' | 'onChange'> {
  /** The current value, written out. */
  text: string;
  /** Takes what was typed, or says why not. */
  onEnter: (text: string) => string | null | undefined;
  multiline?: boolean;
}

/** Text that counts only once it is complete: on Enter, or on leaving the box. While refused, its form cannot be sent. */
export function ParsedInput({ text, onEnter, multiline, ...props }: Props): ReactNode {
  const input = useRef<HTMLTextAreaElement>(null);
  const [draft, setDraft] = useState<{ over: string; text: string; error?: string } | null>(null);
  const typed = draft?.over === text ? draft : null;
  useEffect(() => input.current?.setCustomValidity(typed?.error ?? ''), [typed?.error]);

  function enter(): void {
    const error = typed && typed.text !== text ? onEnter(typed.text) : null;
    setDraft(typed && error ? { ...typed, error } : null);
  }

  return (
    <Textarea
      ref={input}
      autosize
      maxRows={8}
      spellCheck={false}
      {...props}
      value={typed?.text ?? text}
      error={typed?.error ?? props.error}
      onChange={(event) => setDraft({ over: text, text: event.currentTarget.value })}
      onBlur={enter}
      onKeyDown={(event) => {
        if (event.key !== 'Enter' || multiline) return;
        event.preventDefault();
        enter();
      }}
    />
  );
}

export const POSITION_HELP = 'Enter a latitude and a longitude, such as 51.5007, -0.1246';

interface PositionProps extends Omit<Props, 'text' | 'onEnter'> {
  value: LonLat | null;
  onChange: (position: LonLat) => string | null | undefined;
  /** Allows an empty box. */
  onClear?: () => void;
}

export function PositionInput({ value, onChange, onClear, ...props }: PositionProps): ReactNode {
  function enter(text: string): string | null | undefined {
    const position = parsePlace(text);
    if (position) return onChange(position);
    if (!onClear || text.trim()) return POSITION_HELP;
    onClear();
    return null;
  }
  return (
    <ParsedInput
      placeholder="Latitude, longitude"
      text={value ? formatPosition(value, 6) : ''}
      onEnter={enter}
      {...props}
    />
  );
}
