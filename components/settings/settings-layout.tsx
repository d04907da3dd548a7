'use client';
import { UnstyledButton } from '@mantine/core';
import { IconLock } from '@tabler/icons-react';
import Link from 'next/link';
import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';
import { useAppHref, useSession } from '@/lib/client/app-context';
import { personMay } from '@/lib/model/permissions';
import { Empty } from '../ui/list-states';
import { Page } from '../ui/page';
import { SECTIONS, SECTION_WIDTH } from './sections';
import classes from './settings.module.css';

export function SettingsLayout({ children }: { children: ReactNode }): ReactNode {
  const { user } = useSession();
  const href = useAppHref();
  const pathname = usePathname();
  const offered = SECTIONS.filter(({ permission }) => personMay(user, permission));
  const current = SECTIONS.find(({ path }) => path === pathname);
  return (
    <div className={classes.layout}>
      <nav className={classes.nav} aria-label="Settings">
        {[...new Set(offered.map(({ group }) => group))].map((name) => (
          <div key={name} className={classes.group}>
            <div className={classes.groupName}>{name}</div>
            <div className={classes.links}>
              {offered
                .filter(({ group }) => group === name)
                .map(({ path, label }) => (
                  <UnstyledButton
                    key={path}
                    component={Link}
                    href={href(path)}
                    prefetch={false}
                    className={classes.link}
                    aria-current={path === pathname ? 'page' : undefined}
                  >
                    {label}
                  </UnstyledButton>
                ))}
            </div>
          </div>
        ))}
      </nav>
      {/* A read-only form holds nothing to focus, and the keyboard must still be able to scroll it. */}
      <div className={classes.content} tabIndex={0}>
        {current && !offered.includes(current) ? (
          <Page title={current.label} width={SECTION_WIDTH}>
            <Empty
              icon={<IconLock />}
              title="Your role cannot open this"
              description="Ask an admin if you need it."
            />
          </Page>
        ) : (
          children
        )}
      </div>
    </div>
  );
}
