import { nearbyCampaigns } from '../engine/explain/nearby';
import { compileZone } from '../engine/rule-zone';
import { type Rules, compileRules } from '../engine/rules';
import type { Device } from '../engine/state';
import { distanceMeters } from '../geo/sphere';
import type { DeviceRules } from '../model/sdk';
import { SECOND_MS } from '../model/time';
import type { Download } from './store';
import type { LoadedCampaign } from './types';

/** Where zones are very dense the downloaded area is small; this keeps a device from asking at every step. */
const LEAST_MOVE_METERS = 200;

const compiled = new WeakMap<DeviceRules, Rules>();

/** The rules that the device can run alone. */
export function rulesOf(download: DeviceRules): Rules {
  const rules = compiled.get(download) ?? {
    ...compileRules({
      ...download,
      zones: download.zones.map(compileZone),
      campaigns: download.campaigns.filter(({ needsServer }) => !needsServer),
    }),
    groups: new Map(download.groups),
  };
  compiled.set(download, rules);
  return rules;
}

export function nextCheckAt({ checkedAt, rules }: Download): number {
  return checkedAt + rules.app.ruleDownloadSeconds * SECOND_MS;
}

/** After an edit, at the app's interval, and halfway to the edge of what was downloaded. */
export function isStale(download: Download, { fix }: Device, version: number): boolean {
  if (download.version !== version || Date.now() >= nextCheckAt(download)) return true;
  const { area } = download.rules;
  if (!fix || !area) return Boolean(fix);
  return (
    distanceMeters(...area.center, fix.lon, fix.lat) > Math.max(area.radiusMeters / 2, LEAST_MOVE_METERS)
  );
}

/** Nearest first, each with what it would decide now. */
export function loadedCampaigns(download: DeviceRules, device: Device): LoadedCampaign[] {
  const rules = rulesOf(download);
  const around = {
    rules,
    zones: rules.zones.values(),
    campaigns: download.campaigns,
    beaconPositions: new Map(),
  };
  const prospects = new Map(
    nearbyCampaigns(around, device, Date.now()).map((each) => [each.campaignId, each]),
  );
  const loaded = download.campaigns.map(({ id, name, kind, needsServer }): LoadedCampaign => {
    const prospect = prospects.get(id);
    const { isInside = false, zoneName = null, distanceMeters = null } = prospect ?? {};
    const facts = { id, name, kind, needsServer, isInside, zoneName, distanceMeters };
    if (prospect && !(needsServer && prospect.wouldFire))
      return {
        ...facts,
        wouldFire: prospect.wouldFire,
        outcome: prospect.outcome,
        sentence: prospect.sentence,
      };
    const sentence = prospect
      ? 'The server decides this one, so it needs a connection.'
      : `Waiting for ${device.fix ? 'one of its zones to be near' : 'a position'}.`;
    return { ...facts, wouldFire: null, outcome: null, sentence };
  });
  const far = Number.MAX_VALUE;
  return loaded.sort((a, b) => (a.distanceMeters ?? far) - (b.distanceMeters ?? far));
}
