'use client';
import { type ReactNode, useMemo } from 'react';
import { plural } from '@/lib/client/format';
import type { LiveCounts } from '@/lib/client/live-counts';
import type { LiveZone } from '@/lib/model/live';
import type { VenueOccupancy } from '@/lib/model/occupancy';
import { useFloor } from '../map/floor';
import { type NamedVenue, floorName } from './floor-names';
import { Heard, StaleTag } from './heard';
import { type Amount, type Reading, amountOf, readingOf } from './reading';
import classes from './totals.module.css';
import detailClasses from './zone-detail.module.css';

/** More than this would bury the zones, so one is chosen on the map. */
const MOST_VENUES = 6;

/** A total is a counter's or plain devices only if all its parts are, and stale if any of them is. */
function judge(people: number, parts: Reading[]): Amount & { doubt: string | null } {
  const [source = 'devices', ...others] = new Set(parts.map((part) => part.source));
  const isAnyGood = parts.some((part) => part.people > 0 && !part.isStale);
  const doubt = isAnyGood ? 'Partly stale' : 'Stale';
  return {
    people,
    source: others.length > 0 ? 'estimate' : source,
    doubt: parts.some(({ isStale }) => isStale) ? doubt : null,
  };
}

function VenueTotal(props: {
  venue: NamedVenue;
  total: VenueOccupancy;
  zones: LiveZone[];
  counts: LiveCounts;
}): ReactNode {
  const { venue, total, zones, counts } = props;
  const readingsIn = (some: LiveZone[]): Reading[] => some.flatMap((zone) => readingOf(counts, zone) ?? []);
  const whole = judge(total.people, readingsIn(zones));
  // A floor with no zones is not empty: nothing counts it.
  const floors = total.floors.flatMap(({ level, people }) => {
    const parts = readingsIn(zones.filter(({ floor }) => floor === level));
    return parts.length > 0 ? { level, ...judge(people, parts) } : [];
  });
  return (
    <li>
      <div className={classes.total}>
        <span>{venue.name}</span>
        {whole.doubt && <StaleTag>{whole.doubt}</StaleTag>}
        <b>{amountOf(whole)}</b>
      </div>
      <div className={detailClasses.detail}>
        {whole.source !== 'devices' && <span>{plural(total.count, 'device')}</span>}
        <Heard at={total.lastHeardAt === null ? null : Date.parse(total.lastHeardAt)} counts={counts} />
      </div>
      {total.floors.length > 1 && (
        <div className={classes.floors}>
          {floors.map((floor) => (
            <span key={floor.level}>
              {floorName(venue, floor.level)} <b>{amountOf(floor)}</b>{' '}
              {floor.doubt && floor.doubt !== 'Stale' && <StaleTag>{floor.doubt}</StaleTag>}
              {floor.doubt === 'Stale' && whole.doubt !== 'Stale' && <StaleTag />}
            </span>
          ))}
        </div>
      )}
    </li>
  );
}

interface Props {
  venues: readonly NamedVenue[];
  /** Of every floor. */
  zones: readonly LiveZone[] | undefined;
  counts: LiveCounts;
}

/** Each venue's total and its floors', with a device counted once however its zones overlap. */
export function Totals({ venues, zones, counts }: Props): ReactNode {
  const [chosen] = useFloor();
  const zonesOf = useMemo(() => {
    const all = new Map(venues.map(({ id }): [string, LiveZone[]] => [id, []]));
    for (const zone of zones ?? []) if (zone.hasOccupancy) all.get(zone.venueId ?? '')?.push(zone);
    return all;
  }, [venues, zones]);
  const listed = venues.flatMap((venue) => {
    const [total, own] = [counts.totals.get(venue.id), zonesOf.get(venue.id)];
    return total && own?.length && venue.id === (chosen?.venueId ?? venue.id)
      ? { venue, total, zones: own }
      : [];
  });
  if (listed.length === 0 && (counts.status !== 'live' || !counts.heard?.at)) return null;
  return (
    <ul className={classes.totals} aria-label="Totals" tabIndex={listed.length > 1 ? 0 : undefined}>
      {listed
        .toSorted((a, b) => (listed.length > MOST_VENUES ? b.total.people - a.total.people : 0))
        .slice(0, MOST_VENUES)
        .map((one) => (
          <VenueTotal key={one.venue.id} {...one} counts={counts} />
        ))}
      {listed.length > MOST_VENUES && (
        <li className={detailClasses.detail}>
          The fullest {MOST_VENUES} of {plural(listed.length, 'venue')}
        </li>
      )}
      {listed.length === 0 && (
        <li className={detailClasses.detail}>
          <span>
            Devices last <Heard at={counts.heard?.at ?? null} counts={counts} />
          </span>
        </li>
      )}
    </ul>
  );
}
