import type { LiveMessage } from '../../../model/live';
import type { EventStream } from '../../platform/http/event-stream';

interface Reader {
  seesDevices: boolean;
  /** It is new, or has been skipped, so changes would not add up for it. */
  needsSnapshot: boolean;
}

/** Serialises a message at most once for each kind of reader. */
function variants(message: () => LiveMessage): (seesDevices: boolean) => string {
  const texts: string[] = [];
  return (seesDevices) =>
    (texts[Number(seesDevices)] ??= JSON.stringify(
      seesDevices ? message() : { ...message(), events: undefined },
    ));
}

/** The browsers that watch one app. Nothing is queued for a slow one: it is skipped, then sent a snapshot. */
export class Readers {
  private readonly readers = new Map<EventStream, Reader>();

  get size(): number {
    return this.readers.size;
  }

  add(stream: EventStream, seesDevices: boolean): void {
    this.readers.set(stream, { seesDevices, needsSnapshot: true });
  }

  remove(stream: EventStream): void {
    this.readers.delete(stream);
  }

  publish(snapshot: () => LiveMessage, change: LiveMessage | null): void {
    const [snapshotText, changeText] = [variants(snapshot), change && variants(() => change)];
    for (const [stream, reader] of this.readers) {
      if (stream.isBehind()) reader.needsSnapshot ||= change !== null;
      else if (reader.needsSnapshot) {
        reader.needsSnapshot = false;
        stream.send('snapshot', snapshotText(reader.seesDevices));
      } else if (changeText) stream.send('change', changeText(reader.seesDevices));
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
