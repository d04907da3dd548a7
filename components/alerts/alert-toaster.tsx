'use client';
import { Anchor, Notification, Portal, Stack, Text } from '@mantine/core';
import Link from 'next/link';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { useApp, useAppHref } from '@/lib/client/app-context';
import { formatClock, plural } from '@/lib/client/format';
import { useApiUrl, useInvalidate } from '@/lib/client/queries';
import type { Alert, AlertNews } from '@/lib/model/alert';
import { chime, useSoundSetting } from './sound';
import { STYLES } from './styles';

const WORKER = '/alert-worker.js';
const MOST_SHOWN = 3;
const SHOWN_MS = 20_000;
const NOTHING = { items: [] as Alert[], more: 0 };

type News = AlertNews & { isChosen: boolean };

function useAlertNews(onNews: (news: News) => void): void {
  const url = useApiUrl()('GET /alerts/stream');
  const hear = useEffectEvent(onNews);
  useEffect(() => {
    const port = 'SharedWorker' in globalThis ? new SharedWorker(WORKER).port : new Worker(WORKER);
    const listening = new AbortController();
    const join = (): void => port.postMessage(url);
    port.onmessage = ({ data }: MessageEvent<News>) => hear(data);
    join();
    // The tab that was used last makes the sound, since a browser lets only a tab that has been used make one.
    for (const type of ['pageshow', 'focus']) addEventListener(type, join, listening);
    addEventListener('pagehide', () => port.postMessage(null), listening);
    return () => {
      listening.abort();
      port.onmessage = null;
      if (port instanceof Worker) port.terminate();
      else port.postMessage(null);
    };
  }, [url]);
}

/** Shows new alerts at the top right of every page. */
export function AlertToaster(): ReactNode {
  const [{ timeZone }, href, invalidate] = [useApp(), useAppHref(), useInvalidate()];
  const [hasSound] = useSoundSetting();
  const [shown, setShown] = useState(NOTHING);
  useAlertNews(({ items, count, isChosen }) => {
    void invalidate('/alerts');
    if (count === 0) return;
    if (hasSound && isChosen) chime();
    setShown((before) => {
      const urgency = ({ style }: Alert): number => Number(style === 'error');
      const kept = [...before.items, ...items].sort((a, b) => urgency(a) - urgency(b)).slice(-MOST_SHOWN);
      return { items: kept, more: before.more + before.items.length + count - kept.length };
    });
  });
  useEffect(() => {
    if (shown.items.length === 0) return;
    // Toasts wait for someone to be looking, and an urgent one waits to be dismissed.
    let seenMs = 0;
    const timer = setInterval(() => {
      const items = shown.items.filter(({ style }) => style === 'error');
      seenMs += document.hidden ? 0 : 1_000;
      if (seenMs >= SHOWN_MS && items.length < shown.items.length) setShown({ items, more: 0 });
    }, 1_000);
    return () => clearInterval(timer);
  }, [shown]);
  if (shown.items.length === 0) return null;

  const link = {
    component: Link,
    prefetch: false,
    href: href('/alerts'),
    size: 'xs',
    onClick: () => setShown(NOTHING),
  } as const;
  const dismiss = (id: string): void => {
    const items = shown.items.filter((alert) => alert.id !== id);
    setShown(items.length > 0 ? { ...shown, items } : NOTHING);
  };
  return (
    <Portal>
      <Stack
        component="section"
        aria-label="New alerts"
        gap="xs"
        pos="fixed"
        top={12}
        right={12}
        w="min(360px, 100vw - 24px)"
        style={{ zIndex: 450 }}
      >
        {shown.items.toReversed().map(({ id, title, text, style, timestamp }, index) => {
          const { color, Icon } = STYLES[style];
          return (
            <Notification
              key={id}
              color={color}
              icon={<Icon size={16} />}
              title={title}
              onClose={() => dismiss(id)}
            >
              <Text size="sm" lineClamp={3} c="var(--mantine-color-text)">
                {text}
              </Text>
              <Text size="xs" c="dimmed" mt={2}>
                {formatClock(timestamp, timeZone)} ·{' '}
                <Anchor {...link} underline="always">
                  {index === 0 && shown.more > 0 ? `See ${plural(shown.more, 'more alert')}` : 'See alerts'}
                </Anchor>
              </Text>
            </Notification>
          );
        })}
      </Stack>
    </Portal>
  );
}
