'use client';
import { IconBroadcast, IconTriangleSquareCircle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { plural } from '@/lib/client/format';
import { formatProperty, propertyOf } from '@/lib/client/zone-properties';
import type { Zone } from '@/lib/model/zone';
import { Row } from '../ui/row-list';
import { shortMeasure } from './draw/measure';
import { SHAPES } from './draw/shapes';

export function ZoneRow({
  zone,
  shown = [],
  onClick,
}: {
  zone: Zone;
  shown?: string[];
  onClick: () => void;
}): ReactNode {
  const { name, fences, beaconIds, tags, areaType, color, enabled } = zone;
  const [fence] = fences;
  const isMixed = fences.some(({ type }) => type !== fence?.type);
  const Icon = isMixed ? IconTriangleSquareCircle : fence ? SHAPES[fence.type].Icon : IconBroadcast;
  const detail = [
    ...shown.flatMap((property) => {
      const value = propertyOf(zone, property);
      return value === undefined ? [] : `${property}: ${formatProperty(value)}`;
    }),
    fences.length > 1 ? plural(fences.length, 'fence') : fence && shortMeasure(fence),
    beaconIds.length > 0 && plural(beaconIds.length, 'beacon'),
    areaType,
    tags.filter((tag) => tag !== areaType).join(', '),
  ];
  return (
    <Row
      icon={
        <Icon
          size={18}
          color={enabled ? (color ?? 'var(--mantine-color-data-text)') : 'var(--mantine-color-dimmed)'}
        />
      }
      title={name}
      note={enabled ? undefined : 'Disabled'}
      detail={detail.filter(Boolean).join(' · ')}
      onClick={onClick}
    />
  );
}
