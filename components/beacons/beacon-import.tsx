'use client';
import { type ReactNode, useMemo } from 'react';
import { plural } from '@/lib/client/format';
import { BEACON_COLUMNS, type BeaconImportResult } from '@/lib/model/import';
import { ImportDialog, type ImportProps } from '../imports/import-dialog';
import { PreviewTabs } from '../imports/preview-tabs';
import { BeaconLayer } from '../map/beacon-layer';
import { pointsBounds } from '../map/bounds';
import { MapHint } from '../map/map-overlay';
import { MapView } from '../map/map-view';
import { Reveal } from '../map/reveal';

function Preview({ result }: { result: BeaconImportResult }): ReactNode {
  const beacons = useMemo(
    () => (result.preview ?? []).map((beacon) => ({ ...beacon, id: `${beacon.row}` })),
    [result],
  );
  const bounds = useMemo(
    () => pointsBounds(beacons.flatMap(({ position }) => (position ? [position] : []))),
    [beacons],
  );
  const unplaced = beacons.filter(({ position }) => !position).length;
  return (
    <MapView embedded floors={false} bounds={bounds}>
      <BeaconLayer beacons={beacons} />
      <Reveal bounds={bounds} on={bounds} />
      {unplaced > 0 && (
        <MapHint>{plural(unplaced, 'beacon has', 'beacons have')} no position to show</MapHint>
      )}
    </MapView>
  );
}

export function BeaconImport(props: ImportProps): ReactNode {
  return (
    <ImportDialog<BeaconImportResult>
      {...props}
      kind="beacon"
      formats="CSV or Excel, with a row for each beacon: a name, and a UUID or MAC address."
      columns={BEACON_COLUMNS}
      mainColumns={() => ['name', 'uuid', 'major', 'minor', 'mac', 'txPower']}
      preview={(result) => (
        <PreviewTabs result={result}>
          <Preview result={result} />
        </PreviewTabs>
      )}
    />
  );
}
