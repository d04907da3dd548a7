import type { LiveZone } from '@/lib/model/live';
import { type Figures, readingOf } from './reading';

/** How far the numbers of the zones on screen can be trusted, and if not, which link of the chain has failed. */
export type Trust =
  | { state: 'connecting' | 'lost' | 'waiting' | 'fresh' }
  /** The server hears none of the devices. */
  | { state: 'silent'; heardAt: number | null }
  | { state: 'partly'; zones: LiveZone[] };

export function trustIn(figures: Figures, zones: readonly LiveZone[]): Trust {
  const { status, heard } = figures;
  if (status !== 'live') return { state: status };
  if (!heard) return { state: 'connecting' };
  const silent: LiveZone[] = [];
  let [counters, isAnyHeard, isAnySilent, heardAt] = [0, false, false, 0];
  for (const zone of zones) {
    const reading = readingOf(figures, zone);
    if (!reading) continue;
    if (reading.isSilent && zone.hasOccupancy) silent.push(zone);
    if (reading.source === 'counter') {
      counters++;
      continue;
    }
    heardAt = Math.max(heardAt, reading.heardAt ?? 0);
    isAnySilent ||= reading.isSilent;
    isAnyHeard ||= reading.devices > 0 && !reading.isSilent;
  }
  const needsDevices = counters === 0 || counters < zones.length;
  if (heard.isStale && needsDevices && !isAnyHeard) return { state: 'silent', heardAt: heard.at };
  // Devices are heard somewhere, but perhaps only at another venue.
  const isHeardSince = (zone: LiveZone): boolean => {
    const reading = readingOf(figures, zone);
    return reading?.heardAt === heardAt && !reading.isSilent;
  };
  if (isAnySilent && !isAnyHeard && !zones.some(isHeardSince))
    return { state: 'silent', heardAt: heardAt || null };
  if (silent.length > 0) return { state: 'partly', zones: silent };
  return { state: heard.at === null && needsDevices ? 'waiting' : 'fresh' };
}
