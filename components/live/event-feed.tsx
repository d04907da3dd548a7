'use client';
import { IconActivity, IconArrowsExchange, IconClock, IconLogin2, IconLogout } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { useApp } from '@/lib/client/app-context';
import { formatClock, formatDuration } from '@/lib/client/format';
import type { ZoneEvent } from '@/lib/model/event';
import { nameDirection } from '@/lib/model/fence';
import { Empty } from '../ui/list-states';
import { Row, RowList } from '../ui/row-list';
import classes from './event-feed.module.css';

const KINDS = {
  enter: { verb: 'Entered', Icon: IconLogin2 },
  exit: { verb: 'Left', Icon: IconLogout },
  dwell: { verb: 'Still in', Icon: IconClock },
  cross: { verb: 'Crossed', Icon: IconArrowsExchange },
};
const REASONS = { timeout: 'went silent', zone_changed: 'the zone was edited' };

function describe({ type, zoneName, dwellMs, reason, direction, directionName }: ZoneEvent): string {
  const after = dwellMs === undefined ? '' : ` after ${formatDuration(dwellMs / 1_000, 1)}`;
  const how = direction ? `, ${directionName ?? nameDirection(direction)}` : '';
  return `${KINDS[type].verb} ${zoneName}${after}${how}${reason ? ` (${REASONS[reason]})` : ''}`;
}

/** It holds still under the pointer, so that a busy feed can be read and clicked. */
export function EventFeed({
  events,
  onSelect,
}: {
  events: ZoneEvent[];
  onSelect: (zoneId: string) => void;
}): ReactNode {
  const { timeZone } = useApp();
  const [held, setHeld] = useState<ZoneEvent[] | null>(null);
  if (events.length === 0)
    return (
      <Empty
        icon={<IconActivity />}
        title="No recent events"
        description="Entries, exits and crossings appear here as they happen."
      />
    );
  return (
    <div
      className={classes.feed}
      onPointerEnter={({ pointerType }) => pointerType === 'mouse' && setHeld(events)}
      onPointerLeave={() => setHeld(null)}
    >
      <RowList label="Events" items={held ?? events}>
        {(event) => {
          const { Icon } = KINDS[event.type];
          return (
            <Row
              icon={<Icon size={16} />}
              title={event.deviceAlias || event.deviceId}
              note={formatClock(event.timestamp, timeZone)}
              detail={describe(event)}
              onClick={() => onSelect(event.zoneId)}
            />
          );
        }}
      </RowList>
    </div>
  );
}
