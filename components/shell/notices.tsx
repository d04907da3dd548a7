'use client';
import { Notifications, useNotifications } from '@mantine/notifications';
import { type ReactNode, useEffect } from 'react';

const ROOT = '.mantine-Notifications-root[data-position="bottom-center"]';
const KEPT_CLEAR = 'a, button, input, select, textarea, [role="slider"], [role="alert"]';
const STEP_PIXELS = 8;
const RECHECK_MS = 250;

/** Lifts the notices to the lowest place that covers no control, or else the least. Once clear, they hold still. */
function keepClear(root: HTMLElement): void {
  const box = root.getBoundingClientRect();
  const lifted = Number(root.dataset.lift ?? 0);
  const inTheWay = [...document.querySelectorAll(KEPT_CLEAR)]
    .filter((control) => !root.contains(control))
    .map((control) => control.getBoundingClientRect())
    .filter(({ left, right }) => left < box.right && right > box.left);
  const coveredAt = (lift: number): number => {
    const [top, bottom] = [box.top + lifted - lift, box.bottom + lifted - lift];
    return inTheWay.reduce(
      (sum, at) => sum + Math.max(0, Math.min(bottom, at.bottom) - Math.max(top, at.top)),
      0,
    );
  };
  let best = Math.min(lifted, Math.max(0, box.top + lifted));
  for (let lift = 0; lift <= box.top + lifted && coveredAt(best) > 0; lift += STEP_PIXELS)
    if (coveredAt(lift) < coveredAt(best)) best = lift;
  root.dataset.lift = String(best);
  root.style.marginBottom = `${best}px`;
}

/** Where "Saved" and the like appear. */
export function Notices(): ReactNode {
  const isShowing = useNotifications().notifications.length > 0;
  useEffect(() => {
    const root = document.querySelector<HTMLElement>(ROOT);
    if (!isShowing || !root) return;
    root.dataset.lift = root.style.marginBottom = '0';
    const resizes = new ResizeObserver(() => keepClear(root));
    resizes.observe(root);
    const timer = setInterval(() => keepClear(root), RECHECK_MS);
    return () => {
      resizes.disconnect();
      clearInterval(timer);
    };
  }, [isShowing]);
  return <Notifications position="bottom-center" limit={3} containerWidth={380} />;
}
