import type { HistoryTest, PropertyTest } from '../../model/audience';
import type { CampaignFields } from '../../model/campaign';
import type { DecisionDetail } from '../../model/decision';
import type { PropertyValue } from '../../model/device';
import type { Miss } from '../../model/miss';
import type { SegmentFilter } from '../../model/segment';
import type { Rules } from '../rules';
import type { Device } from '../state';
import { countFirings, matchesHistory, matchesProperty, matchesTags, propertyOf } from './device-tests';
import { countVisits, failedFilters } from './segments';

// Every decision that misses an audience stores its misses, so they are kept short.
const LONGEST_TEXT = 100;
const MOST_TAGS = 5;

/** Never ends on half a surrogate pair, which the database could not read back. */
function clip(text: string): string {
  return text.length > LONGEST_TEXT
    ? `${text.slice(0, LONGEST_TEXT).replace(/[\ud800-\udbff]$/, '')}…`
    : text;
}

const clipValue = (value: PropertyValue): PropertyValue => (typeof value === 'string' ? clip(value) : value);

function tagsMiss(expression: string, { profile: { tags } }: Device): Miss {
  const miss: Miss = { filterType: 'TAGS', tags: clip(expression.trim()), held: tags };
  if (tags.length <= MOST_TAGS) return miss;
  const named = tags.filter((tag) => expression.includes(tag));
  return {
    ...miss,
    held: [...new Set([...named, ...tags])].slice(0, MOST_TAGS),
    more: tags.length - MOST_TAGS,
  };
}

function propertyMiss({ property, operator, value }: PropertyTest, { profile }: Device): Miss {
  const held = propertyOf(profile, property);
  return {
    filterType: 'PROPERTY',
    property,
    operator,
    value: clipValue(value),
    held: held && clipValue(held),
  };
}

function historyMiss(test: HistoryTest, rules: Rules, device: Device, time: number): Miss {
  const { campaignId, operator, times, withinSeconds } = test;
  const campaignName = rules.campaigns.get(campaignId)?.name;
  const held = Math.min(countFirings(test, device, time), times + 1);
  return { filterType: 'CAMPAIGN', campaignId, campaignName, operator, times, withinSeconds, held };
}

function missOf(filter: SegmentFilter, rules: Rules, device: Device, time: number): Miss {
  if (filter.filterType === 'TAGS') return tagsMiss(filter.tags, device);
  if (filter.filterType === 'PROPERTY') return propertyMiss(filter, device);
  if (filter.filterType === 'CAMPAIGN') return historyMiss(filter, rules, device, time);
  const { filterType, regionId, zoneTag, withinSeconds, from, to, minDwell, minVisits, maxVisits } = filter;
  const place = regionId ? { zoneName: rules.zones.get(regionId)?.name } : { zoneTag };
  const held = countVisits(filter, rules, device, time);
  return { filterType, ...place, withinSeconds, from, to, minDwell, minVisits, maxVisits, held };
}

/** The first part of the audience that leaves the device out. Undefined for a device that is in it. */
export function audienceMiss(
  rules: Rules,
  device: Device,
  audience: CampaignFields['audience'],
  time: number,
): DecisionDetail | undefined {
  const { profile } = device;
  if (!matchesTags(audience, profile.tags))
    return { cause: 'tags', misses: [tagsMiss(audience.tags ?? '', device)] };
  const property = audience.properties?.find((test) => !matchesProperty(test, profile));
  if (property) return { cause: 'property', misses: [propertyMiss(property, device)] };
  const history = audience.history?.find((test) => !matchesHistory(test, device, time));
  if (history) return { cause: 'history', misses: [historyMiss(history, rules, device, time)] };
  const failed = audience.segmentId && failedFilters(rules, audience.segmentId, device, time);
  if (!failed) return undefined;
  return { cause: 'segment', misses: failed.map((filter) => missOf(filter, rules, device, time)) };
}
