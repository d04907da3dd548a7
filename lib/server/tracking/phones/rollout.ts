import { MINUTE_MS, SECOND_MS } from '../../../model/time';

/** After an edit, about this many of an app's phones on one server are sent for their rules each second. */
const PHONES_A_SECOND = 500;
const LONGEST_MS = 5 * MINUTE_MS;

/** A phone counts for between one and two of these after it was last heard. */
const COUNTED_MS = 10 * MINUTE_MS;

/** How long after an edit the phone with this key is told of it. It is the same share of the wait at each edit. */
export function delayMs(key: number, phones: number): number {
  const spreadMs = Math.min(LONGEST_MS, SECOND_MS * Math.floor(phones / PHONES_A_SECOND));
  return spreadMs * ((key >>> 0) / 2 ** 32);
}

/**
 * Keeps an edit from sending all of an app's phones to download at once. The server decides by the new rules
 * meanwhile; only what a phone does by itself, offline, waits.
 */
export class Rollout {
  /** Oldest first: each version of the rules, when it was first met, and how many phones there were. */
  private versions: { version: number; since: number; phones: number }[] = [];
  private heard = { lately: new Set<number>(), before: 0, until: 0 };

  /** The version of the rules to tell the phone of, when `version` is in force. */
  versionFor(key: number, version: number, now: number): number {
    if (now > this.heard.until)
      this.heard = { lately: new Set(), before: this.heard.lately.size, until: now + COUNTED_MS };
    const { lately, before } = this.heard;
    lately.add(key);
    if (this.versions.at(-1)?.version !== version) {
      const settled = this.versions.findLastIndex(({ since }) => now - since > LONGEST_MS);
      this.versions = this.versions.slice(Math.max(0, settled));
      this.versions.push({ version, since: now, phones: Math.max(lately.size, before) });
    }
    const due = this.versions.findLast(({ since, phones }) => now >= since + delayMs(key, phones));
    return (due ?? this.versions[0])?.version ?? version;
  }

  /** How long until a phone that asks would be told of an edit that is made now. */
  waitMs(key: number): number {
    return delayMs(key, Math.max(this.heard.lately.size, this.heard.before));
  }
}

export class Rollouts {
  private readonly byApp = new Map<string, Rollout>();

  of(appId: string): Rollout {
    let rollout = this.byApp.get(appId);
    if (!rollout) this.byApp.set(appId, (rollout = new Rollout()));
    return rollout;
  }
}
