import {
  IconActivity,
  IconBell,
  IconBroadcast,
  IconChartBar,
  IconDeviceMobile,
  IconPolygon,
  IconRoute,
  IconSettings,
  IconSpeakerphone,
  IconUsersGroup,
} from '@tabler/icons-react';

export const PAGES = [
  { path: '/live', label: 'Live', Icon: IconActivity, hasFloors: true },
  { path: '/zones', label: 'Zones', Icon: IconPolygon, hasFloors: true, also: '/venues' },
  { path: '/beacons', label: 'Beacons', Icon: IconBroadcast, hasFloors: true },
  { path: '/campaigns', label: 'Campaigns', Icon: IconSpeakerphone },
  { path: '/segments', label: 'Segments', Icon: IconUsersGroup },
  { path: '/alerts', label: 'Alerts', Icon: IconBell },
  { path: '/devices', label: 'Devices', Icon: IconDeviceMobile },
  { path: '/insights', label: 'Insights', Icon: IconChartBar },
  { path: '/simulator', label: 'Simulator', Icon: IconRoute },
  { path: '/settings', label: 'Settings', Icon: IconSettings },
];

/** The entry of the navigation that a path belongs to. */
export function pageAt(pathname: string): (typeof PAGES)[number] | undefined {
  return PAGES.find(({ path, also }) => pathname.startsWith(path) || pathname === also);
}
