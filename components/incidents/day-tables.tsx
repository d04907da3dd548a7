import { Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatCount, formatDuration, formatMinute, plural } from '@/lib/client/format';
import type { DayReport, ZoneDay } from '@/lib/model/day-report';
import type { Venue } from '@/lib/model/venue';
import { STYLES } from '../alerts/styles';
import classes from './day-report.module.css';
import { acknowledgementOf, endOf, headingOf, peakOf, timeOf } from './wording';

/** A city's ten thousand zones would make a book. */
const MOST_ZONES = 500;

function Rows({ label, head, body }: { label: string; head: string[]; body: ReactNode[][] }): ReactNode {
  return (
    <div className={classes.scroller} role="group" aria-label={label} tabIndex={0}>
      <Table aria-label={label} data={{ head, body }} />
    </div>
  );
}

const withNote = (main: ReactNode, note: ReactNode): ReactNode => (
  <>
    {main}
    <small>{note}</small>
  </>
);

export function DayIncidents({ report: { incidents, from, timeZone } }: { report: DayReport }): ReactNode {
  if (incidents.length === 0) return <Text size="sm">No incident was open on this day.</Text>;
  const body = incidents.map((incident) => {
    const [peak, taken] = [peakOf(incident), acknowledgementOf(incident, timeZone)];
    return [
      withNote(<b>{headingOf(incident)}</b>, `${STYLES[incident.style].label}. ${incident.text}`),
      timeOf(incident.startedAt, timeZone, from),
      peak ? withNote(peak, `at ${timeOf(incident.peakAt, timeZone, from)}`) : '–',
      endOf(incident, timeZone) ?? 'Still open',
      taken ?? 'No',
    ];
  });
  return <Rows label="Incidents" head={['Incident', 'Began', 'Peak', 'Ended', 'Acknowledged']} body={body} />;
}

function peakIn({ peakPeople, peakCount, peopleFrom }: ZoneDay): ReactNode {
  const [people, devices] = [plural(peakPeople, 'person', 'people'), plural(peakCount, 'device')];
  if (peopleFrom === 'devices') return devices;
  return peopleFrom === 'counter'
    ? withNote(people, `by counter · at most ${devices}`)
    : withNote(`≈${people}`, `estimated from ${devices}`);
}

function timeOver({ capacity, peakPeople, secondsOverCapacity }: ZoneDay): ReactNode {
  if (capacity === null) return '–';
  if (peakPeople <= capacity) return 'None';
  return <b>{secondsOverCapacity ? formatDuration(secondsOverCapacity) : 'Under a second'}</b>;
}

export function DayZones({
  report: { zones, timeZone },
  venues,
}: {
  report: DayReport;
  venues: Venue[];
}): ReactNode {
  const shareOf = ({ peakPeople, capacity }: ZoneDay): number => (capacity ? peakPeople / capacity : 0);
  const used = zones
    .filter(({ peakAt, peakCount }) => peakAt ?? peakCount)
    .sort((a, b) => shareOf(b) - shareOf(a) || b.peakPeople - a.peakPeople);
  const body = used.slice(0, MOST_ZONES).map((zone) => {
    const venue = venues.find(({ id }) => id === zone.venueId);
    const floor = venue?.floors.find(({ level }) => level === zone.floor);
    return [
      withNote(<b>{zone.name}</b>, [venue?.name, floor?.name].filter(Boolean).join(', ')),
      peakIn(zone),
      zone.peakAt ? formatMinute(zone.peakAt, timeZone) : '–',
      zone.capacity
        ? withNote(
            formatCount(zone.capacity),
            `peak at ${formatCount(Math.floor((100 * zone.peakPeople) / zone.capacity))}%`,
          )
        : '–',
      timeOver(zone),
    ];
  });
  return (
    <>
      {used.length > 0 && (
        <Rows label="Zones" head={['Zone', 'Peak', 'At', 'Capacity', 'Time over capacity']} body={body} />
      )}
      <Text size="xs" c="dimmed" mt="xs">
        {used.length > MOST_ZONES &&
          `These are the fullest ${MOST_ZONES} of ${plural(used.length, 'zone')}. `}
        {used.length < zones.length &&
          `Nobody was counted in ${plural(zones.length - used.length, used.length ? 'other zone' : 'zone')}. `}
        Capacities and the people per device are today’s. A device that fell silent counts until it was last
        heard, so a peak here can be lower than an incident’s.
      </Text>
    </>
  );
}
