import type { LiveMessage, SignalRow } from '../../../model/live';
import type { VenueOccupancy } from '../../../model/occupancy';
import { type Census, EMPTY_ZONE, type Heard } from '../../tracking/occupancy/census';

export type SignalNews = Pick<LiveMessage, 'signals' | 'venues' | 'heard'>;

/** Things by id, and which of them differ from what readers were last told. */
class Told<Item> {
  private readonly items = new Map<string, { item: Item; text: string }>();
  private readonly changed = new Map<string, Item>();

  set(id: string, item: Item): void {
    const text = JSON.stringify(item);
    if (this.items.get(id)?.text === text) return;
    this.items.set(id, { item, text });
    this.changed.set(id, item);
  }

  ids(): string[] {
    return [...this.items.keys()];
  }

  all(): Item[] {
    return [...this.items.values()].map(({ item }) => item);
  }

  takeChanged(): Item[] {
    const items = [...this.changed.values()];
    this.changed.clear();
    return items;
  }
}

/** What says how far the counts can be trusted: when each zone was heard, its counter, and the venues' totals. */
export class Signals {
  private readonly zones = new Told<SignalRow>();
  private readonly venues = new Told<VenueOccupancy>();
  private heard: Heard | null = null;
  private isHeardChanged = false;

  set(zones: Census['zones'], venues: VenueOccupancy[], heard: Heard | null): void {
    for (const id of new Set([...zones.keys(), ...this.zones.ids()])) {
      const { heard, counter, hasTimedOut } = zones.get(id) ?? EMPTY_ZONE;
      const counted: SignalRow[3] = counter && [counter.people, counter.at, counter.isStale];
      const row: SignalRow = [id, heard?.at ?? null, heard?.isStale ?? false, counted];
      if (hasTimedOut) row[4] = true;
      this.zones.set(id, row);
    }
    for (const venue of venues) this.venues.set(venue.venueId, venue);
    this.isHeardChanged ||= heard?.at !== this.heard?.at || heard?.isStale !== this.heard?.isStale;
    this.heard = heard;
  }

  all(): SignalNews {
    return this.news(this.zones.all(), this.venues.all());
  }

  takeChanged(): SignalNews & { isNew: boolean } {
    const news = this.news(this.zones.takeChanged(), this.venues.takeChanged());
    const isNew = this.isHeardChanged || news.signals.length + news.venues.length > 0;
    this.isHeardChanged = false;
    return { ...news, isNew };
  }

  private news(signals: SignalRow[], venues: VenueOccupancy[]): SignalNews {
    const heard = { at: this.heard?.at ?? null, isStale: this.heard?.isStale ?? false, now: Date.now() };
    return { signals, venues, heard };
  }
}
