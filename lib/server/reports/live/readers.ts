import type { LiveMessage } from '../../../model/live';
import type { EventStream } from '../../platform/http/event-stream';
import type { ZoneLens } from './limited-stream';

interface Reader {
  seesDevices: boolean;
  /** For a share link that is limited to some zones. */
  lens?: ZoneLens;
  /** It is new, or has been skipped, so changes would not add up for it. */
  needsSnapshot: boolean;
}

/** Makes a message at most once, and serialises it once for all who see every zone. Null when a reader has no news. */
function variants(make: () => LiveMessage, isSnapshot: boolean): (reader: Reader) => string | null {
  const texts: string[] = [];
  let made: LiveMessage | undefined;
  return ({ seesDevices, lens }) => {
    const message = (made ??= make());
    if (!lens)
      return (texts[Number(seesDevices)] ??= JSON.stringify(
        seesDevices ? message : { ...message, events: undefined },
      ));
    const seen = lens.see(message, isSnapshot);
    return seen && JSON.stringify(seen);
  };
}

/** The browsers that watch one app. Nothing is queued for a slow one: it is skipped, then sent a snapshot. */
export class Readers {
  private readonly readers = new Map<EventStream, Reader>();

  get size(): number {
    return this.readers.size;
  }

  add(stream: EventStream, seesDevices: boolean, lens?: ZoneLens): void {
    this.readers.set(stream, { seesDevices, lens, needsSnapshot: true });
  }

  remove(stream: EventStream): void {
    this.readers.delete(stream);
  }

  publish(snapshot: () => LiveMessage, change: LiveMessage | null): void {
    const [snapshotText, changeText] = [variants(snapshot, true), change && variants(() => change, false)];
    for (const [stream, reader] of this.readers) {
      if (stream.isBehind()) reader.needsSnapshot ||= change !== null;
      else {
        const text = reader.needsSnapshot ? snapshotText(reader) : changeText?.(reader);
        if (text) stream.send(reader.needsSnapshot ? 'snapshot' : 'change', text);
        reader.needsSnapshot = false;
      }
    }
  }

  /** Has every page replace all that it holds. */
  startAfresh(): void {
    for (const reader of this.readers.values()) reader.needsSnapshot = true;
  }

  /** Tells the pages that the zones, their bubbles or the plans must be fetched again. */
  announceEdit(kinds: string[]): void {
    for (const stream of this.readers.keys()) stream.send('edited', JSON.stringify({ kinds }));
  }

  closeAll(): void {
    for (const stream of this.readers.keys()) stream.close();
  }
}
