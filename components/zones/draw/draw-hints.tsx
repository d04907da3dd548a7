'use client';
import { Button, Group, Text, ThemeIcon } from '@mantine/core';
import { IconAlertTriangle, IconX } from '@tabler/icons-react';
import { type ReactNode, useMemo } from 'react';
import { MapHint, MapMarker } from '../../map/map-overlay';
import { canFinish, finishPath, sketchOf } from './draw-mode';
import { handlesOf } from './handles';
import { measure } from './measure';
import { type EditorState, selectedFence } from './state';
import { useEditor, useEditorState } from './store';

function hintFor(state: EditorState): string | null {
  const started = state.points.length > 0;
  const fence = selectedFence(state);
  switch (state.tool) {
    case 'circle':
      return started ? 'Click to set the radius' : 'Click the centre of the circle';
    case 'rectangle':
      return started ? 'Click the opposite corner' : 'Click one corner of the rectangle';
    case 'geoline':
      return canFinish(state)
        ? 'Click the last point again to finish'
        : 'Click each point of a line that devices will cross';
    case 'polygon':
    case 'hole':
      return canFinish(state) ? 'Click the first corner to finish' : `Click each corner of the ${state.tool}`;
    case 'select':
      if (state.vertex) return 'Drag this corner, or press Delete to remove it';
      if (!fence) return state.fences.length ? 'Click a fence to change it' : null;
      return 'Drag the fence to move it, or a handle to reshape it';
  }
}

/** What to do next, the size of the shape in hand, and why an edit was refused. */
export function DrawHints(): ReactNode {
  const store = useEditor();
  const state = useEditorState((all) => all);
  const { refusal, screen, dragged } = state;
  const fence = state.tool === 'select' ? selectedFence(state) : undefined;
  const crowded = useMemo(() => fence && handlesOf(fence, screen).length === 0, [fence, screen]);
  if (refusal) {
    return (
      <>
        {refusal.at && (
          <MapMarker at={refusal.at} inert>
            <ThemeIcon
              color="red"
              radius="xl"
              size={20}
              display="flex"
              role="img"
              aria-label="The problem is here"
            >
              <IconX size={14} />
            </ThemeIcon>
          </MapMarker>
        )}
        <MapHint>
          <Group gap={8} wrap="nowrap" c="var(--mantine-color-error)" role="alert">
            <IconAlertTriangle size={16} />
            {refusal.reason}.{' '}
            {state.points.length ? 'Press Backspace to take back a point.' : 'Nothing was changed.'}
          </Group>
        </MapHint>
      </>
    );
  }
  const inHand = dragged ?? sketchOf(state);
  const hint = crowded ? 'Zoom in to change this fence’s corners' : hintFor(state);
  return (
    hint && (
      <MapHint>
        {inHand && (
          <Text size="sm" fw={600}>
            {measure(inHand)}
          </Text>
        )}
        {!dragged && hint}
        {canFinish(state) && (
          <Button size="compact-xs" onClick={() => store.update(finishPath)}>
            Finish
          </Button>
        )}
      </MapHint>
    )
  );
}
