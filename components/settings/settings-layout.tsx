'use client';
import { UnstyledButton } from '@mantine/core';
import { IconLock } from '@tabler/icons-react';
import Link from 'next/link';
import { usePathname } from 'next/navigation';
import { Fragment, type ReactNode } from 'react';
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
        {offered.map(({ path, label, group }, index) => (
          <Fragment key={path}>
            {group !== offered[index - 1]?.group && <div className={classes.group}>{group}</div>}
            <UnstyledButton
              component={Link}
              href={href(path)}
              prefetch={false}
              className={classes.link}
              aria-current={path === pathname ? 'page' : undefined}
            >
              {label}
            </UnstyledButton>
          </Fragment>
        ))}
      </nav>
      <div className={classes.content}>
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
