import { formatCount, plural } from '@/lib/client/format';
import type { LiveCounts } from '@/lib/client/live-counts';
import type { LiveZone } from '@/lib/model/live';
import { estimatePeople } from '@/lib/model/occupancy';

/** What the numbers on screen are read from: the live stream, or a moment of a replay. */
export type Figures = Pick<LiveCounts, 'status' | 'tallies' | 'signals' | 'heard'>;

export interface Amount {
  people: number;
  /** `devices` when nothing better is known than one person for each. */
  source: 'devices' | 'estimate' | 'counter';
}

/** All that is known of who is in a zone. */
export interface Reading extends Amount {
  devices: number;
  /** When its counter was last heard, or else its devices. */
  heardAt: number | null;
  /** The server has not heard what it needs to keep this number right. */
  isSilent: boolean;
  /** It is silent, or the page is not hearing the server. */
  isStale: boolean;
}

/** Null until the numbers have come. */
export function readingOf({ status, tallies, signals, heard }: Figures, zone: LiveZone): Reading | null {
  if (!heard) return null;
  const devices = tallies.get(zone.id)?.[1] ?? 0;
  const [, heardAt = null, isStale = false, counter, hasTimedOut = false] = signals.get(zone.id) ?? [];
  const isCutOff = status !== 'live';
  if (counter) {
    const [people, readAt, isSilent] = counter;
    return { devices, people, source: 'counter', heardAt: readAt, isSilent, isStale: isSilent || isCutOff };
  }
  // The presence timeout takes a dead feed's count to 0, which is no more to be trusted than the count before it.
  // Around a shop or a town, though, phones fall silent all day, and nobody is watching for a crowd.
  const isWatched = zone.venueId !== null || zone.capacity !== null;
  const isSilent = isStale || (devices === 0 && (heard.isStale || (hasTimedOut && isWatched)));
  return {
    devices,
    people: estimatePeople(devices, zone.peoplePerDevice),
    source: zone.peoplePerDevice === 1 ? 'devices' : 'estimate',
    heardAt,
    isSilent,
    isStale: isSilent || isCutOff,
  };
}

/** "≈240", "240" */
export function figureOf({ people, source }: Amount): string {
  return `${source === 'estimate' ? '≈' : ''}${formatCount(people)}`;
}

/** "people", "devices" */
export function unitOf({ people, source }: Amount): string {
  if (source === 'devices') return people === 1 ? 'device' : 'devices';
  return people === 1 ? 'person' : 'people';
}

/** "≈240 people", "80 devices" */
export function amountOf(amount: Amount): string {
  return `${figureOf(amount)} ${unitOf(amount)}`;
}

/** Where a number of people comes from. Null for a plain count of devices. */
export function basisOf({ source, devices }: Reading): string | null {
  if (source === 'devices') return null;
  return `${source === 'counter' ? 'by counter ·' : 'estimated from'} ${plural(devices, 'device')}`;
}
