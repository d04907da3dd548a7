'use client';
import { Checkbox, TextInput } from '@mantine/core';
import { type ReactNode, useMemo } from 'react';
import { formatCount } from '@/lib/client/format';
import { DEFAULT_RADIUS_METERS, ZONE_COLUMNS, type ZoneImportResult } from '@/lib/model/import';
import { AddressOffer } from '../addresses/address-offer';
import { ImportDialog, type ImportProps } from '../imports/import-dialog';
import { PreviewTabs } from '../imports/preview-tabs';
import { PropertyColumns } from '../imports/property-columns';
import { zonesBounds } from '../map/bounds';
import { MapOverlay } from '../map/map-overlay';
import { MapView } from '../map/map-view';
import { Reveal } from '../map/reveal';
import { ZoneLayer } from '../map/zone-layer';
import { DistanceInput } from '../ui/measure-fields';
import { MissingOffer } from './import-choices';

function Preview({ result }: { result: ZoneImportResult }): ReactNode {
  const zones = useMemo(
    () => (result.preview ?? []).map((zone, index) => ({ ...zone, id: `${index + 1}` })),
    [result],
  );
  const bounds = useMemo(() => zonesBounds(zones), [zones]);
  return (
    <MapView embedded floors={false} bounds={bounds}>
      <ZoneLayer zones={zones} />
      <Reveal bounds={bounds} on={bounds} />
      {zones.length < result.created + result.updated && (
        <MapOverlay top={12} left={12} px="xs" py={4} fz="xs">
          Showing the first {formatCount(zones.length)}
        </MapOverlay>
      )}
    </MapView>
  );
}

export function ZoneImport(props: ImportProps): ReactNode {
  return (
    <ImportDialog<ZoneImportResult>
      {...props}
      kind="zone"
      formats="CSV, Excel, GeoJSON, KML, KMZ, GPX, TopoJSON, Esri JSON or a zipped Shapefile, up to 25 MB."
      columns={ZONE_COLUMNS}
      mainColumns={({ format, mapping }) =>
        ['csv', 'xlsx'].includes(format) && !mapping.geometry
          ? ['name', 'lat', 'lon', 'radius', 'externalId']
          : ['name', 'externalId']
      }
      preview={(result) => (
        <PreviewTabs result={result}>
          <Preview result={result} />
        </PreviewTabs>
      )}
      offers={(result, options, change) => (
        <>
          <AddressOffer result={result} options={options} change={change} />
          <MissingOffer result={result} options={options} change={change} />
        </>
      )}
      moreColumns={(result, options, change) => (
        <PropertyColumns
          purpose="To search and filter by, and to pick a campaign’s zones."
          fixed={result.addresses?.columns}
          result={result}
          options={options}
          change={change}
        />
      )}
      moreOptions={({ radiusMeters = DEFAULT_RADIUS_METERS, swapCoordinates = false, tag = '' }, change) => (
        <>
          <TextInput
            size="xs"
            label="Tag them all"
            placeholder="store"
            description="One tag lets a campaign or a segment cover the whole list."
            maxLength={100}
            value={tag}
            onChange={(event) => change({ tag: event.currentTarget.value })}
          />
          <DistanceInput
            size="xs"
            label="Radius for new zones that have none"
            meters={radiusMeters}
            onChange={(meters) => void change({ radiusMeters: meters })}
          />
          <Checkbox
            size="xs"
            label="Latitude and longitude are the wrong way round"
            checked={swapCoordinates}
            onChange={(event) => change({ swapCoordinates: event.currentTarget.checked })}
          />
        </>
      )}
    />
  );
}
