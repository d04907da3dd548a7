import type { LiveMessage } from '../../../model/live';
import type { EventStream } from '../../platform/http/event-stream';

/** Cuts one reader's messages down to some zones. Not even the timing of what is left tells of the others. */
export class ZoneLens {
  private heard = { at: 0, isStale: false };

  constructor(private readonly zoneIds: ReadonlySet<string>) {}

  /** Null for a change that has no news of these zones. */
  see(message: LiveMessage, isSnapshot: boolean): LiveMessage | null {
    const zones = message.zones.filter(([id]) => this.zoneIds.has(id));
    const signals = message.signals.filter(([id]) => this.zoneIds.has(id));
    // That the whole feed is dead must get through, or zones that it has emptied would pass for empty.
    const { isStale, now } = message.heard;
    if (!isSnapshot && zones.length + signals.length === 0 && isStale === this.heard.isStale) return null;
    const at = Math.max(this.heard.at, ...signals.map(([, heardAt]) => heardAt ?? 0));
    this.heard = { at, isStale };
    return { zones, signals, venues: [], heard: { at: at || null, isStale, now } };
  }
}

/** Passes on news of an edit only when it has changed what `view` gives, which was `first` when the stream began. */
export function withOwnEdits(stream: EventStream, first: string, view: () => Promise<string>): EventStream {
  let shown = Promise.resolve(first);
  async function compare(before: string): Promise<string> {
    const after = await view();
    if (after !== before) stream.send('edited', JSON.stringify({ kinds: ['zone', 'venue'] }));
    return after;
  }
  return {
    ...stream,
    send(event, json) {
      if (event !== 'edited') return stream.send(event, json);
      shown = shown.then(compare);
      shown.catch(stream.close);
    },
  };
}
