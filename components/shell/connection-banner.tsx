'use client';
import { useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useEffect } from 'react';
import { setTrouble, useTrouble } from '@/lib/client/connection';
import { interceptLinks } from '../ui/intercept-links';
import { notifyError } from '../ui/notify';
import classes from './shell.module.css';

const RETRY_MS = 2_000;

export function ConnectionBanner(): ReactNode {
  const unreachable = useTrouble('unreachable');
  const queries = useQueryClient();
  useEffect(() => {
    if (!unreachable) return;
    const timer = setInterval(async () => {
      const response = await fetch('/healthz').catch(() => null);
      if (!response?.ok) return;
      setTrouble('unreachable', false);
      await queries.invalidateQueries();
    }, RETRY_MS);
    // Following a link now would swap the dashboard, and this retrying, for the browser's error page.
    const holding = new AbortController();
    interceptLinks(holding.signal, () =>
      notifyError(new Error('That page cannot open until the server is back.')),
    );
    return () => {
      clearInterval(timer);
      holding.abort();
    };
  }, [unreachable, queries]);
  if (!unreachable) return null;
  return (
    <div className={classes.banner} role="alert">
      The server cannot be reached, so this page may be out of date. Trying again…
    </div>
  );
}
