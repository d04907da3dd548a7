'use client';
import { Box, Flex, Text, UnstyledButton } from '@mantine/core';
import { useVirtualizer } from '@tanstack/react-virtual';
import { type ReactNode, useRef } from 'react';
import classes from './row-list.module.css';

const ROW_PIXELS = 52;

/** Where each list was scrolled to, so that coming back from an item returns to the same place. */
const offsets = new Map<string, number>();

interface ListProps<Item> {
  label: string;
  items: readonly Item[];
  /** Its rows hold nothing to focus, so the keyboard scrolls the list itself. It always opens at the top. */
  isReadOnly?: boolean;
  children: (item: Item) => ReactNode;
}

/** Fills a `Panel` with a list of any length: only the rows in view exist. */
export function RowList<Item extends { id: string }>({
  label,
  items,
  isReadOnly,
  children,
}: ListProps<Item>): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const rows = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_PIXELS,
    initialOffset: () =>
      Math.min(offsets.get(label) ?? 0, Math.max(0, items.length * ROW_PIXELS - innerHeight)),
    overscan: 6,
  });
  return (
    <div
      ref={scroller}
      className={classes.scroller}
      tabIndex={isReadOnly ? 0 : undefined}
      onScroll={(event) => isReadOnly || offsets.set(label, event.currentTarget.scrollTop)}
    >
      <ul aria-label={label} className={classes.list} style={{ height: rows.getTotalSize() }}>
        {rows.getVirtualItems().map(({ index, start }) => {
          const item = items[index] as Item;
          return (
            <li
              key={item.id}
              className={classes.row}
              style={{ height: ROW_PIXELS, top: start }}
              aria-setsize={items.length}
              aria-posinset={index + 1}
            >
              {children(item)}
            </li>
          );
        })}
      </ul>
    </div>
  );
}

interface RowProps {
  icon: ReactNode;
  title: string;
  detail: ReactNode;
  /** At the end of the title's line. */
  note?: string;
  onClick: () => void;
}

export function Row({ icon, title, detail, note, onClick }: RowProps): ReactNode {
  return (
    <UnstyledButton className={classes.open} onClick={onClick}>
      {icon}
      <Box component="span" flex={1} miw={0}>
        <Flex component="span" gap={8} align="baseline">
          <Text span flex={1} size="sm" fw={500} truncate>
            {title}
          </Text>
          <Text span size="xs" c="dimmed">
            {note}
          </Text>
        </Flex>
        <Text span display="block" size="xs" c="dimmed" truncate>
          {detail}
        </Text>
      </Box>
    </UnstyledButton>
  );
}
