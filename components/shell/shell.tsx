'use client';
import { Burger, Text, UnstyledButton } from '@mantine/core';
import { useDisclosure, useHotkeys, useOs } from '@mantine/hooks';
import { IconSearch } from '@tabler/icons-react';
import Link from 'next/link';
import { usePathname } from 'next/navigation';
import { useQueryState } from 'nuqs';
import { Fragment, type ReactNode } from 'react';
import { useApp, useAppHref, useSession } from '@/lib/client/app-context';
import { IncidentBadge } from '../incidents/incident-badge';
import { IncidentToasts } from '../incidents/incident-toasts';
import { Letterhead } from '../ui/logo';
import { onDemand } from '../ui/on-demand';
import { AppSwitcher } from './app-switcher';
import { ConnectionBanner } from './connection-banner';
import { pageAt, pagesFor } from './pages';
import classes from './shell.module.css';
import { UserMenu } from './user-menu';

const JumpDialog = onDemand(() => import('./jump-dialog').then((module) => module.JumpDialog));
const DemoCard = onDemand(() => import('../welcome/demo-card').then((module) => module.DemoCard));

export function Shell({ children }: { children: ReactNode }): ReactNode {
  const app = useApp();
  const { user } = useSession();
  const href = useAppHref();
  const current = pageAt(usePathname());
  const [floor] = useQueryState('floor');
  const [menuOpen, menu] = useDisclosure();
  const [jumping, jump] = useDisclosure();
  const shortcut = useOs() === 'macos' ? '⌘K' : 'Ctrl K';
  useHotkeys([['mod+K', jump.toggle]], []);

  return (
    <div className={classes.shell} data-open={menuOpen || undefined}>
      <header className={classes.topBar}>
        <Burger
          size="sm"
          opened={menuOpen}
          onClick={menu.toggle}
          aria-label="Menu"
          aria-expanded={menuOpen}
        />
        <Text fw={600} truncate>
          {app.name}
        </Text>
        <IncidentBadge />
      </header>
      <div className={classes.scrim} onClick={menu.close} />
      <nav className={classes.sidebar} aria-label="Main">
        <a href="#content" className={`${classes.item} ${classes.skip}`}>
          Skip to content
        </a>
        <Letterhead height={22} mostWidth={160} className={classes.letterhead} />
        <AppSwitcher />
        <UnstyledButton className={classes.item} my={6} onClick={jump.open}>
          <IconSearch size={16} />
          Jump to…
          <Text size="xs" ml="auto" visibleFrom="md" span>
            {shortcut}
          </Text>
        </UnstyledButton>
        {pagesFor(user).map(({ path, label, Icon, hasFloors, heading }) => (
          <Fragment key={path}>
            {heading && <div className={classes.heading}>{heading}</div>}
            <UnstyledButton
              component={Link}
              href={href(path, { floor: hasFloors ? floor : null })}
              prefetch={false}
              className={classes.item}
              aria-label={label}
              aria-describedby={path === '/alerts' ? 'open-incidents' : undefined}
              aria-current={path === current?.path ? 'page' : undefined}
              onClick={menu.close}
            >
              <Icon size={16} />
              {label}
              {path === '/alerts' && <IncidentBadge id="open-incidents" />}
            </UnstyledButton>
          </Fragment>
        ))}
        {app.environment === 'sandbox' && <DemoCard key={app.id} />}
        <UserMenu onNavigate={menu.close} />
      </nav>
      <ConnectionBanner />
      <main id="content" tabIndex={-1} className={classes.main}>
        <Letterhead height={28} className={classes.onPaper} />
        {children}
      </main>
      <IncidentToasts className={classes.toasts} />
      {jumping && <JumpDialog onClose={jump.close} onJump={menu.close} />}
    </div>
  );
}
