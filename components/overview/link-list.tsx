'use client';
import { Anchor, Box, Button, Text } from '@mantine/core';
import { IconChevronRight } from '@tabler/icons-react';
import Link from 'next/link';
import { type ReactNode, useState } from 'react';
import { formatCount } from '@/lib/client/format';
import classes from './overview.module.css';

const FIRST_ROWS = 5;

export interface Entry {
  title: string;
  detail?: string;
  href: string;
  icon?: ReactNode;
  /** A figure or a badge, at the end of the row. */
  aside?: ReactNode;
}

/** Rows that each lead to the page where something can be done. */
export function LinkList({ entries }: { entries: Entry[] }): ReactNode {
  const [isWhole, setWhole] = useState(false);
  const shown = isWhole ? entries : entries.slice(0, FIRST_ROWS);
  return (
    <>
      <ul className={classes.list}>
        {shown.map(({ title, detail, href, icon, aside }, index) => (
          <li key={index}>
            <Link href={href} prefetch={false} className={classes.row}>
              {icon}
              <Box flex={1} miw={0}>
                <Text size="sm" fw={500} lineClamp={2}>
                  {title}
                </Text>
                <Text size="xs" c="dimmed">
                  {detail}
                </Text>
              </Box>
              {aside ?? <IconChevronRight size={15} color="var(--mantine-color-dimmed)" />}
            </Link>
          </li>
        ))}
      </ul>
      {shown.length < entries.length && (
        <Button variant="subtle" size="compact-xs" mt="xs" onClick={() => setWhole(true)}>
          Show {formatCount(entries.length - shown.length)} more
        </Button>
      )}
    </>
  );
}

export function CardLink({ href, children }: { href: string; children: ReactNode }): ReactNode {
  return (
    <Anchor component={Link} prefetch={false} href={href} size="xs" fw={500} mt={3}>
      {children}
    </Anchor>
  );
}
