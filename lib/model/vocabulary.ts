// Word lists that the engine needs at run time, apart from the schemas so that the SDK carries no zod.

export const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;
export type Weekday = (typeof WEEKDAYS)[number];

/** Nearest first. */
export const BANDS = ['immediate', 'near', 'medium_far', 'far', 'high_far'] as const;
export type Band = (typeof BANDS)[number];

/** What checks and simulations call a campaign that has no id yet. */
export const UNSAVED_ID = '0';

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
] as const;
export type Outcome = (typeof OUTCOMES)[number];
