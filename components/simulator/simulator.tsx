'use client';
import { ActionIcon, Alert, Box, Text } from '@mantine/core';
import { IconArrowLeft, IconDeviceMobile } from '@tabler/icons-react';
import { type ReactNode, useEffect, useMemo, useState } from 'react';
import { FormProvider, useForm, useWatch } from 'react-hook-form';
import { useApp } from '@/lib/client/app-context';
import { errorMessage } from '@/lib/client/errors';
import { useAllPages } from '@/lib/client/queries';
import { useZones } from '@/lib/client/zones';
import { pickedZones } from '@/lib/engine/zone-choice';
import type { Bounds } from '@/lib/geo/path';
import type { LonLat } from '@/lib/model/fence';
import type { SimulationInput } from '@/lib/model/simulation';
import { SECOND_MS } from '@/lib/model/time';
import type { Zone } from '@/lib/model/zone';
import { TrailLayer } from '../devices/trail-layer';
import { BeaconLayer } from '../map/beacon-layer';
import { pointsBounds, zonesBounds } from '../map/bounds';
import { DragMarker } from '../map/drag-marker';
import { useFloor } from '../map/floor';
import { MapOverlay } from '../map/map-overlay';
import { MapView } from '../map/map-view';
import { Reveal } from '../map/reveal';
import { ZoneLayer } from '../map/zone-layer';
import { Phone } from '../messages/phone';
import { MapPage, Panel } from '../ui/page';
import { approach } from './approach';
import { type Step, drag, travel, wait, withNoise } from './journey';
import { LoadRoute } from './load-route';
import { nearestZone, newestFirst, placesOf, withRoom } from './scene';
import { DEFAULT_SETTINGS, type Settings, gaitOf } from './settings';
import { SettingsFields } from './settings-fields';
import { Timeline } from './timeline';
import { Transport } from './transport';
import { useJourney } from './use-journey';
import { useSimulation } from './use-simulation';
import { ZoneSearch } from './zone-search';

/** By app, for the same reason that journeys are kept. */
const kept = new Map<string, Settings>();

interface Props {
  /** Runs in place of its saved self, as if published. */
  campaign?: SimulationInput['campaign'];
  onBack?: () => void;
}

export function Simulator({ campaign, onBack }: Props): ReactNode {
  const app = useApp();
  const zones = useZones().data;
  const beacons = useAllPages('GET /beacons').data ?? [];
  const form = useForm<Settings>({ defaultValues: kept.get(app.id) ?? DEFAULT_SETTINGS });
  const settings = useWatch({ control: form.control }) as Settings;
  useEffect(() => void kept.set(app.id, settings), [app.id, settings]);
  const [openedAt] = useState(() => new Date().setSeconds(0, 0));
  const start = settings.startsAt ? Date.parse(settings.startsAt) : openedAt;
  const floor = useFloor()[0]?.level;
  const gait = gaitOf(settings, app, floor);
  const journey = useJourney();
  const { steps, shown, change } = journey;
  const [found, setFound] = useState<Zone | null>(null);
  const [view, setView] = useState<{ bounds: Bounds | null } | null>(null);
  const reported = useMemo(() => (settings.hasNoise ? withNoise(steps) : steps), [steps, settings.hasNoise]);
  const { data, error } = useSimulation(reported, start, settings, campaign);

  const trail = useMemo(() => placesOf(shown), [shown]);
  const [stretches, spikes] = useMemo(() => {
    const soFar = reported.slice(0, shown.length);
    return [
      [placesOf(soFar.filter(({ isSpike }) => !isSpike))],
      placesOf(soFar.filter(({ isSpike }) => isSpike)),
    ];
  }, [reported, shown.length]);
  const [origin, at] = [trail[0], trail.at(-1)];
  const own = useMemo(() => pickedZones(campaign ?? {}, zones ?? []), [zones, campaign]);
  const ownIds = useMemo(() => own.map(({ id }) => id), [own]);
  const bounds = useMemo(() => withRoom(zonesBounds(own) ?? zonesBounds(zones)), [own, zones]);
  const timeZone =
    useMemo(
      () => nearestZone(own[0] && !origin ? own : (zones ?? []), origin)?.timeZone,
      [own, zones, origin],
    ) ?? app.timeZone;

  const now = start + (shown.at(-1)?.offsetMs ?? 0);
  const soFar = <Item extends { timestamp: string }>(items: Item[] = []): Item[] =>
    items.filter(({ timestamp }) => shown.length > 0 && Date.parse(timestamp) <= now);
  const pages = shown === steps ? (data?.pages.map(({ action }) => action) ?? []) : [];
  const [events, decisions] = [soFar(data?.events), soFar(data?.decisions)];
  const go = (to: LonLat): void => change((before) => travel(before, to, gait));

  function hear(beaconIds: string[]): void {
    form.setValue('beaconIds', beaconIds);
    change((before) => wait(before, SECOND_MS, gaitOf({ ...settings, beaconIds }, app, floor)));
  }

  function load(route: Step[]): void {
    change(() => route);
    setView({ bounds: pointsBounds(placesOf(route)) });
  }

  function find(zone: Zone): void {
    setFound(zone);
    setView({ bounds: withRoom(zonesBounds([zone])) });
  }

  function walkIn(zone: Zone): void {
    change(() => approach(zone.fences, { ...gait, floor: zone.floor ?? gait.floor }));
    find(zone);
  }

  const back = onBack && (
    <ActionIcon aria-label="Back to the campaign" ml={-6} style={{ order: -1 }} onClick={onBack}>
      <IconArrowLeft size={16} />
    </ActionIcon>
  );
  const panel = (
    <Panel title="Simulator" badge={back} actions={<LoadRoute gait={gait} onLoad={load} />}>
      <Box px="md" pb="md">
        <Text size="xs" c="dimmed" mb="sm">
          {campaign
            ? `Runs “${campaign.name}” as typed, with your other campaigns.`
            : 'Runs your real zones and campaigns.'}{' '}
          Nothing is stored or sent.
        </Text>
        <ZoneSearch
          zones={zones ?? []}
          ownIds={campaign ? ownIds : null}
          onFind={find}
          onWalkIn={found && (() => walkIn(found))}
        />
        <FormProvider {...form}>
          <SettingsFields
            {...{ settings, start, timeZone, beacons }}
            at={at ?? null}
            onGo={go}
            onHear={hear}
          />
        </FormProvider>
        {error && <Alert color="red">{errorMessage(error)}</Alert>}
        <Timeline {...{ events, decisions, start, timeZone }} hasLinks={!campaign} />
        {events.length === 0 && (
          <Text size="sm" c="dimmed" ta="center" py="xl" px="md" style={{ borderTop: 'var(--hairline)' }}>
            {at
              ? 'Drag the phone into a zone, or click where it should go next.'
              : 'Find a zone and walk in, or click the map to put the phone down and drag it.'}
          </Text>
        )}
      </Box>
    </Panel>
  );
  return (
    <Box h={onBack ? '100dvh' : '100%'}>
      <MapPage panel={panel} panelWidth={380}>
        <MapView
          bounds={bounds}
          embedded={Boolean(onBack)}
          onClick={({ lngLat }) => go(lngLat.wrap().toArray())}
        >
          <ZoneLayer zones={zones} selectedIds={ownIds} muted={Boolean(campaign)} />
          <BeaconLayer beacons={beacons} minzoom={14} />
          <TrailLayer stretches={stretches} spikes={spikes} accuracy={shown.at(-1)?.accuracy} />
          {view && <Reveal bounds={view.bounds} on={view} />}
          {at && (
            <DragMarker
              at={at}
              label="Simulated phone"
              onMove={(to) => change((before) => drag(before, to, gait), true)}
            >
              <IconDeviceMobile size={16} />
            </DragMarker>
          )}
          <MapOverlay plain top={12} left={12} w={236} visibleFrom="sm">
            <Phone
              mah="min(440px, 55dvh)"
              time={now}
              timeZone={timeZone}
              notices={[...pages, ...newestFirst(soFar(data?.actions))]}
              empty="No notifications"
            />
          </MapOverlay>
          <Transport journey={journey} gait={gait} />
        </MapView>
      </MapPage>
    </Box>
  );
}
