import { useInterval } from '@mantine/hooks';
import { useEffect, useRef, useState } from 'react';
import { useApp } from '@/lib/client/app-context';
import { formatCount } from '@/lib/client/format';
import { LIMITS } from '@/lib/model/limits';
import { notifyError } from '../ui/notify';
import type { Step } from './journey';

/** By app. A journey outlasts a trip to another page, to fix a campaign and try again. */
const kept = new Map<string, Step[][]>();

const NOWHERE: Step[] = [];
const MOST_UNDOS = 50;
const PLAY_FRAMES = 120;

export interface Journey {
  steps: Step[];
  /** The steps up to the moment being looked at. */
  shown: Step[];
  isPlaying: boolean;
  /** Goes on from the moment being looked at. `isDrag` joins quick changes into one for undo. */
  change: (next: (steps: Step[]) => Step[], isDrag?: boolean) => void;
  undo: (() => void) | null;
  seek: (index: number) => void;
  togglePlay: () => void;
}

export function useJourney(): Journey {
  const appId = useApp().id;
  const [versions, setVersions] = useState(() => kept.get(appId) ?? [NOWHERE]);
  const [cursor, setCursor] = useState(Infinity);
  const [wantsPlay, setPlaying] = useState(false);
  const draggedAt = useRef(0);
  useEffect(() => void kept.set(appId, versions), [appId, versions]);
  const steps = versions.at(-1) ?? NOWHERE;
  const shown = cursor < steps.length - 1 ? steps.slice(0, cursor + 1) : steps;
  const isPlaying = wantsPlay && shown !== steps;

  const { start, stop } = useInterval(
    () => setCursor((at) => at + Math.ceil(steps.length / PLAY_FRAMES)),
    100,
  );
  useEffect(() => {
    if (isPlaying) start();
    return stop;
  }, [isPlaying, start, stop]);

  function show(next: Step[][]): void {
    setVersions(next);
    setCursor(Infinity);
  }

  return {
    steps,
    shown,
    isPlaying,
    change(next, isDrag = false) {
      const changed = next(shown);
      const isSameDrag = isDrag && Date.now() - draggedAt.current < 700;
      draggedAt.current = isDrag ? Date.now() : 0;
      if (changed.length <= LIMITS.positionsPerRequest) {
        show([...versions.slice(-MOST_UNDOS, isSameDrag ? -1 : undefined), changed]);
      } else if (!isSameDrag) {
        notifyError(
          `A journey holds at most ${formatCount(LIMITS.positionsPerRequest)} positions. Go faster, or start again.`,
        );
      }
    },
    undo: versions.length > 1 ? () => show(versions.slice(0, -1)) : null,
    seek(index) {
      setPlaying(false);
      setCursor(index);
    },
    togglePlay() {
      if (shown === steps) setCursor(0);
      setPlaying(!isPlaying);
    },
  };
}
