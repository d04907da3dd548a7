import {
  IconActivity,
  IconBell,
  IconBroadcast,
  IconChartBar,
  IconDeviceMobile,
  IconHome,
  IconPolygon,
  IconRoute,
  IconSend,
  IconSettings,
  IconSpeakerphone,
  IconUsersGroup,
} from '@tabler/icons-react';
import { type Permission, personMay } from '@/lib/model/permissions';
import type { User } from '@/lib/model/session';

interface NavigationPage {
  path: string;
  label: string;
  Icon: typeof IconActivity;
  hasFloors?: boolean;
  /** Another path that belongs to it. */
  also?: string;
  permission?: Permission;
  /** Of the group that it begins. Everyone may open such a page. */
  heading?: string;
}

const PAGES: NavigationPage[] = [
  { path: '/overview', label: 'Overview', Icon: IconHome },
  { path: '/live', label: 'Live', Icon: IconActivity, hasFloors: true },
  { path: '/alerts', label: 'Alerts', Icon: IconBell },
  { path: '/insights', label: 'Insights', Icon: IconChartBar },
  { path: '/campaigns', label: 'Campaigns', Icon: IconSpeakerphone, heading: 'Messages' },
  { path: '/broadcasts', label: 'Broadcasts', Icon: IconSend, permission: 'broadcasts:write' },
  { path: '/segments', label: 'Segments', Icon: IconUsersGroup },
  { path: '/simulator', label: 'Simulator', Icon: IconRoute },
  { path: '/zones', label: 'Zones', Icon: IconPolygon, hasFloors: true, also: '/venues', heading: 'Set-up' },
  { path: '/beacons', label: 'Beacons', Icon: IconBroadcast, hasFloors: true },
  { path: '/devices', label: 'Devices', Icon: IconDeviceMobile },
  { path: '/settings', label: 'Settings', Icon: IconSettings },
];

export function pagesFor(user: User): NavigationPage[] {
  return PAGES.filter(({ permission = 'read' }) => personMay(user, permission));
}

/** The entry of the navigation that a path belongs to. */
export function pageAt(pathname: string): NavigationPage | undefined {
  return PAGES.find(({ path, also }) => pathname.startsWith(path) || pathname === also);
}
