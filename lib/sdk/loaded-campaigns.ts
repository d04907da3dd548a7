import { nearbyCampaigns } from '../engine/explain/nearby';
import type { Device } from '../engine/state';
import type { NearbyCampaign } from '../model/device';
import type { DeviceRules } from '../model/sdk';
import { rulesOf } from './local-rules';
import type { LoadedCampaign } from './types';

type Prospect = Omit<NearbyCampaign, 'wouldFire'> & Pick<LoadedCampaign, 'wouldFire'>;

const untold = (sentence: string): Pick<Prospect, 'wouldFire' | 'outcome' | 'sentence'> => ({
  wouldFire: null,
  outcome: null,
  sentence,
});

function prospectsOf(download: DeviceRules, device: Device, now: number): Prospect[] {
  const rules = rulesOf(download);
  const judge = (campaigns: DeviceRules['campaigns']): Prospect[] =>
    nearbyCampaigns(
      { rules, zones: rules.zones.values(), campaigns, beaconPositions: new Map() },
      device,
      now,
    );
  const judgeEach = (campaigns: DeviceRules['campaigns']): Prospect[] => {
    try {
      return judge(campaigns);
    } catch {
      if (campaigns.length > 1) return campaigns.flatMap((campaign) => judgeEach([campaign]));
      // A draft is given its nearest zone, but is not judged.
      return judge(campaigns.map((campaign) => ({ ...campaign, status: 'draft' }))).map((place) => ({
        ...place,
        ...untold('This device cannot work out the local time, so only the server can tell.'),
      }));
    }
  };
  return judgeEach(download.campaigns);
}

/** Nearest first, each with what it would decide now. */
export function loadedCampaigns(download: DeviceRules, device: Device, now: number): LoadedCampaign[] {
  const own = rulesOf(download).campaigns;
  const prospects = new Map(prospectsOf(download, device, now).map((each) => [each.campaignId, each]));
  const loaded = download.campaigns.map(({ id, name, kind, zoneIds, trigger }): LoadedCampaign => {
    const prospect = prospects.get(id);
    const ownZoneIds = own.get(id)?.zoneIds ?? [];
    const needsServer = !ownZoneIds.includes(prospect?.zoneId ?? zoneIds[0] ?? '');
    const { isInside = false, zoneName = null, distanceMeters = null } = prospect ?? {};
    // Only the server knows of a wait that it is timing.
    const mayBeWaiting = isInside && trigger.type === 'dwell' && prospect?.outcome === null;
    const { wouldFire, outcome, sentence } =
      needsServer && (prospect?.wouldFire || mayBeWaiting)
        ? untold('The server decides this one, so it needs a connection.')
        : (prospect ?? untold(`Waiting for ${device.fix ? 'one of its zones to be near' : 'a position'}.`));
    return { id, name, kind, needsServer, isInside, zoneName, distanceMeters, wouldFire, outcome, sentence };
  });
  const far = Number.MAX_VALUE;
  return loaded.sort((a, b) => (a.distanceMeters ?? far) - (b.distanceMeters ?? far));
}
