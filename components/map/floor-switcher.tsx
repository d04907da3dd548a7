'use client';
import { Button, Menu } from '@mantine/core';
import { IconCheck, IconChevronDown, IconStack2 } from '@tabler/icons-react';
import { Fragment, type ReactNode, useMemo } from 'react';
import { useAllPages } from '@/lib/client/queries';
import type { Bounds } from '@/lib/geo/path';
import type { Venue, VenueFloor } from '@/lib/model/venue';
import { featuresBounds, pointsBounds } from './bounds';
import { type ChosenFloor, useFloor } from './floor';
import { MapOverlay } from './map-overlay';
import { PlanLayer, type PlanUrl, usePlanFeatures, usePlanUrl } from './plan-layer';
import { Reveal } from './reveal';

/** Plans of venues other than the chosen one that are drawn. Each is a download and a source of its own. */
const MOST_OTHER_PLANS = 12;

/** The floor shown until another is chosen: the one with a plan that is nearest the ground. */
export function mainFloor({ floors }: Pick<Venue, 'floors'>): VenueFloor | undefined {
  return floors.toSorted(
    (a, b) => Number(!a.plan) - Number(!b.plan) || Math.abs(a.level) - Math.abs(b.level),
  )[0];
}

type MapVenue = Pick<Venue, 'id' | 'name' | 'floors'>;

function withFloors(venues: MapVenue[], chosen: ChosenFloor | null): MapVenue[] {
  return venues.filter(({ id, floors }) => floors.length > 1 || floors[0]?.plan || id === chosen?.venueId);
}

/** The floors whose plans the map draws: the chosen one, on top, and the main floor of other venues. */
export function shownFloors(
  venues: MapVenue[],
  chosen: ChosenFloor | null,
): { venueId: string; floor: VenueFloor }[] {
  const others = withFloors(venues, chosen).filter(({ id }) => id !== chosen?.venueId);
  const own = venues.filter(({ id }) => id === chosen?.venueId);
  return [...others.slice(0, MOST_OTHER_PLANS), ...own].flatMap((venue) => {
    const floor = own.includes(venue)
      ? venue.floors.find(({ level }) => level === chosen?.level)
      : mainFloor(venue);
    return floor ? { venueId: venue.id, floor } : [];
  });
}

export function usePlanBounds(floor: VenueFloor | undefined, planUrl: PlanUrl): Bounds | null {
  const plan = floor?.plan;
  const features = usePlanFeatures(plan?.type === 'geojson' ? planUrl(plan.fileId, floor?.level) : undefined);
  return useMemo(
    () => (plan?.type === 'image' ? pointsBounds(plan.corners) : featuresBounds(features)),
    [plan, features],
  );
}

/** Draws the venues' plans, and lets people choose the floor that the map shows. */
export function FloorSwitcher(props: { venues: MapVenue[]; planUrl: PlanUrl }): ReactNode {
  const { planUrl } = props;
  const [chosen, choose] = useFloor();
  const venues = withFloors(props.venues, chosen);
  const venue = venues.find(({ id }) => id === chosen?.venueId);
  const floor = venue?.floors.find(({ level }) => level === chosen?.level);
  const bounds = usePlanBounds(floor, planUrl);
  if (venues.length === 0 && !chosen) return null;
  const label = chosen ? (floor?.name ?? `Level ${chosen.level}`) : 'All floors';

  const tick = (on: boolean): ReactNode => <IconCheck size={15} opacity={on ? 1 : 0} />;
  return (
    <>
      {shownFloors(venues, chosen).map(({ venueId: id, floor }) => (
        <PlanLayer key={id} id={`plan-${id}`} floor={floor} planUrl={planUrl} />
      ))}
      <Reveal bounds={bounds} on={venue?.id} maxZoom={19} onlyIfHidden />
      <MapOverlay top={12} right={12} maw="38%">
        <Menu position="bottom-end" width={220}>
          <Menu.Target>
            <Button
              variant="default"
              bd={0}
              bg="transparent"
              px="xs"
              maw="100%"
              aria-label={`Floor: ${label}`}
              leftSection={<IconStack2 size={16} />}
              rightSection={<IconChevronDown size={14} />}
            >
              {label}
            </Button>
          </Menu.Target>
          <Menu.Dropdown mah="60dvh" style={{ overflowY: 'auto' }}>
            <Menu.Item leftSection={tick(!chosen)} onClick={() => choose(null)}>
              All floors
            </Menu.Item>
            {venues.map(({ id, name, floors }) => (
              <Fragment key={id}>
                <Menu.Label>{name}</Menu.Label>
                {floors
                  .toSorted((a, b) => b.level - a.level)
                  .map((option) => (
                    <Menu.Item
                      key={option.level}
                      leftSection={tick(option === floor)}
                      onClick={() => choose({ venueId: id, level: option.level })}
                    >
                      {option.name}
                    </Menu.Item>
                  ))}
              </Fragment>
            ))}
          </Menu.Dropdown>
        </Menu>
      </MapOverlay>
    </>
  );
}

export function AppFloors(): ReactNode {
  return <FloorSwitcher venues={useAllPages('GET /venues').data ?? []} planUrl={usePlanUrl()} />;
}
