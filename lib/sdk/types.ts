import type { ActionOf, Delivery } from '../model/action';
import type { NearbyCampaign } from '../model/device';
import type { Direction } from '../model/fence';
import type { Sighting } from '../model/position';
import type { DeviceRules } from '../model/sdk';
import type { Activity, Band } from '../model/vocabulary';
import type { HereaboutsError } from './error';
import type { SocketClass } from './socket';

export interface Location {
  lat: number;
  lon: number;
  /** Epoch milliseconds. Left out, now. */
  timestamp?: number;
  /** Metres. */
  accuracy?: number | null;
  /** Metres a second. */
  speed?: number | null;
  /** Degrees from north. */
  heading?: number | null;
  /** Percent. */
  battery?: number | null;
  floor?: number | null;
  activity?: Activity | null;
}

/** Starts watching, and returns what stops it. */
export type Source<Value> = (report: (value: Value) => void, fail: (error: Error) => void) => () => void;

/** `localStorage` and React Native's `AsyncStorage` both fit. */
export interface KeyValueStorage {
  getItem(key: string): string | null | Promise<string | null>;
  setItem(key: string, value: string): unknown;
}

/** Shows a notification, calls `tap` if it or one of its buttons is opened, and says whether it was shown. */
export type Notifier = (
  notification: SentNotification,
  tap: (button?: number) => void,
) => boolean | Promise<boolean>;

/** Opens the link of an action that was tapped. */
export type UrlOpener = (url: string, action: Delivery) => unknown;

export type MessageButton = NonNullable<ActionOf<'message'>['buttons']>[number];

export interface Options {
  /** The server, such as `https://places.example.com`. */
  url: string;
  appId: string;
  /** With it the device registers itself. Not needed with `device`. */
  publicKey?: string;
  /** A device and token that your own server got from `POST /devices/{deviceId}/token`. */
  device?: { id: string; token: string };
  /** In a browser, its geolocation by default. Null for none. */
  location?: Source<Location> | null;
  beacons?: Source<Sighting[]>;
  /** A compass, in degrees from north. Without one, headings come from locations. */
  heading?: Source<number>;
  /** `localStorage` by default, or memory where there is none. */
  storage?: KeyValueStorage;
  /** In a browser, a system notification by default. Null for none. */
  notifier?: Notifier | null;
  /** Return the notification, a changed copy, or null to suppress it. */
  notificationFilter?: (
    notification: SentNotification,
  ) => SentNotification | null | Promise<SentNotification | null>;
  /** In a browser, a new tab by default. */
  openUrl?: UrlOpener;
  /** Chooses among a deep link's URLs. In a browser, read from the user agent by default. */
  platform?: 'ios' | 'android';
  /** Keep a stream open, to hear at once of edits and timed actions. On by default, except in React Native. */
  listen?: boolean;
  fetch?: typeof fetch;
  /** For a device that reports every few seconds: pass the `WebSocket` class, and it syncs over one while it can. */
  WebSocket?: SocketClass;
}

/** `refused`: the server answers, but not with a yes, as for an archived app. */
export type Status = 'disabled' | 'connecting' | 'online' | 'offline' | 'refused';

export interface Firing {
  id: string;
  campaignId: string;
  zoneId?: string;
  timestamp: string;
  /** The device fired it by itself. */
  isOffline: boolean;
}

export interface SentNotification extends Firing {
  /** Of its first message; empty when it has none. */
  title: string;
  text: string;
  imageUrl?: string;
  url?: string;
  buttons?: MessageButton[];
  payload?: Record<string, unknown>;
  /** Every action of the campaign, its messages included. */
  actions: Delivery[];
  /** It came first by push. */
  isPushed?: true;
  shownAt?: string;
  openedAt?: string;
}

export type MonitoredZone = DeviceRules['zones'][number];

export interface LoadedCampaign extends Pick<NearbyCampaign, 'isInside' | 'outcome' | 'sentence'> {
  id: string;
  name: string;
  kind: DeviceRules['campaigns'][number]['kind'];
  /** It does not fire offline: it has a location segment, a server decision, a tag action, or hours that this device cannot work out. */
  needsServer: boolean;
  /** Null when only the server can tell, or none of its zones is at a known distance. */
  wouldFire: boolean | null;
  /** The nearest of its zones. */
  zoneName: string | null;
  distanceMeters: number | null;
}

export interface HeardBeacon extends Omit<Sighting, 'left' | 'band'> {
  band?: Band;
  distanceMeters?: number;
}

/** A stay outside every zone. */
export interface Stay {
  lat: number;
  lon: number;
  arrivedAt: string;
  /** Null while the device is still there. */
  leftAt: string | null;
}

export interface LogEntry {
  timestamp: string;
  message: string;
}

export interface Events {
  location: Location & { timestamp: number };
  heading: number;
  zoneEntered: MonitoredZone;
  zoneExited: MonitoredZone;
  zoneCrossed: { zone: MonitoredZone; direction?: Direction };
  beaconEntered: HeardBeacon;
  beaconExited: HeardBeacon;
  beaconsRanged: HeardBeacon[];
  visit: Stay;
  notification: SentNotification;
  tap: SentNotification;
  listening: Firing & { data: Record<string, unknown> };
  eligible: Firing & { activity: string };
  ineligible: Firing & { activity: string };
  /** New rules are in force. */
  rules: undefined;
  status: Status;
  error: HereaboutsError;
  log: LogEntry;
}
