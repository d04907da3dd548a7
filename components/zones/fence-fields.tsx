'use client';
import { Group, Text } from '@mantine/core';
import { type ReactNode, useMemo, useState } from 'react';
import { formatCount } from '@/lib/client/format';
import { fenceBounds } from '@/lib/geo/outline';
import type { Fence } from '@/lib/model/fence';
import { OnMap } from '../map/on-map';
import { Reveal } from '../map/reveal';
import { DistanceInput } from '../ui/measure-fields';
import { ParsedInput, PositionInput } from '../ui/parsed-input';
import { problemWith, putFence } from './draw/commit';
import { type PathFence, fromPaths, pathsOf, rectangleBetween } from './draw/fence-edits';
import { useEditor } from './draw/store';
import { readPaths, writePaths } from './typed-paths';

const MOST_TYPED_POINTS = 2_000;

type Put = (fence: Fence) => string | undefined;

function PathField({ fence, put }: { fence: PathFence; put: Put }): ReactNode {
  const paths = useMemo(() => pathsOf(fence), [fence]);
  const count = paths.flat().length;
  if (count > MOST_TYPED_POINTS) {
    return (
      <Text size="xs" c="dimmed">
        Its {formatCount(count)} points are too many to list. Change them on the map.
      </Text>
    );
  }
  return (
    <ParsedInput
      size="xs"
      multiline
      maxRows={5}
      label={fence.type === 'polygon' ? 'Corners' : 'Points'}
      description={`Latitude, longitude on each line.${fence.type === 'polygon' ? ' An empty line starts a hole.' : ''}`}
      text={writePaths(paths)}
      onEnter={(text) => {
        const typed = readPaths(text, paths);
        return typeof typed === 'string' ? typed : put(fromPaths(fence.type, typed));
      }}
    />
  );
}

function ShapeFields({ fence, put }: { fence: Fence; put: Put }): ReactNode {
  if (fence.type === 'rectangle') {
    // Both corners are in one box, so that the rectangle can move anywhere in one valid step.
    const corners = [[fence.southWest, fence.northEast]];
    return (
      <ParsedInput
        size="xs"
        multiline
        label="Opposite corners"
        description="Latitude, longitude on each line."
        text={writePaths(corners)}
        onEnter={(text) => {
          const typed = readPaths(text, corners);
          if (typeof typed === 'string') return typed;
          const [a, b, extra] = typed.flat();
          return a && b && !extra ? put(rectangleBetween(a, b)) : 'Give two corners, one on each line';
        }}
      />
    );
  }
  if (fence.type !== 'circle') return <PathField fence={fence} put={put} />;
  return (
    <Group gap={6} wrap="nowrap" align="flex-start">
      <PositionInput
        size="xs"
        flex={1}
        label="Centre"
        value={fence.center}
        onChange={(center) => put({ ...fence, center })}
      />
      <DistanceInput
        size="xs"
        w={96}
        label="Radius"
        meters={fence.radiusMeters}
        onChange={(radiusMeters) => put({ ...fence, radiusMeters })}
      />
    </Group>
  );
}

/** A fence as numbers that can be typed. The map follows what is typed. */
export function FenceFields({ fence, index }: { fence: Fence; index: number }): ReactNode {
  const { update } = useEditor();
  const [typed, setTyped] = useState<Fence | null>(null);
  const put: Put = (next) => {
    // A refused fence goes to the editor too, which marks the fault on the map.
    update((state) => putFence(state, next, index));
    const reason = problemWith(next)?.reason;
    if (!reason) setTyped(next);
    return reason;
  };
  return (
    <>
      <ShapeFields fence={fence} put={put} />
      <OnMap>{typed && <Reveal bounds={fenceBounds(typed)} on={typed} />}</OnMap>
    </>
  );
}
