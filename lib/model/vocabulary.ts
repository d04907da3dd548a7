// Word lists that the engine needs at run time, apart from the schemas so that the SDK carries no zod.

export const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;
export type Weekday = (typeof WEEKDAYS)[number];

/** Nearest first. */
export const BANDS = ['immediate', 'near', 'medium_far', 'far', 'high_far'] as const;
export type Band = (typeof BANDS)[number];

/** What checks and simulations call a campaign that has no id yet. */
export const UNSAVED_ID = '0';

/** What stands for the campaign in the actions of a broadcast. */
export const NO_CAMPAIGN = '0';

/** What stands for the zone when a campaign is set off by joining a segment. */
export const NO_ZONE = '0';

/** Rises when the engine learns something that a device must know to decide a campaign alone. */
export const ENGINE_LEVEL = 3;

// History stores a word of the lists below by its position: add to the end, and never reorder.

export const ACTIVITIES = ['still', 'walking', 'running', 'cycling', 'vehicle'] as const;
export type Activity = (typeof ACTIVITIES)[number];

export const OUTCOMES = [
  'fired',
  'paused',
  'outside_dates',
  'outside_hours',
  'retrigger',
  'audience',
  'condition',
  'min_events',
  'max_events',
  'cooldown',
  'holdout',
  'too_late',
  'server_declined',
  'app_limit',
  'quiet_hours',
] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** A message only moves forward through these, unless it ends as `failed` or `expired`. */
export const MESSAGE_STEPS = ['waiting', 'handed_over', 'delivered', 'shown', 'opened'] as const;

/**
 * How a firing's actions set out: in the reply; in the reply to a secret key, which is not the phone; in the reply to an
 * SDK, which will acknowledge them; left to wait for the device; or from a tracker app, which shows nothing.
 */
export const ROUTES = ['reply', 'relay', 'sync', 'waiting', 'tracker'] as const;
export type DeliveryRoute = (typeof ROUTES)[number];

/** The subprotocol of a WebSocket that carries positions or syncs. */
export const SOCKET_PROTOCOL = 'hereabouts';
