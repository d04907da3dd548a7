import { DAY_MS, HOUR_MS } from '../../../model/time';
import { OUTCOMES, type Outcome } from '../../../model/vocabulary';

/** The source that holds entries, exits and crossings. Any other is the id of a campaign, and holds its decisions. */
export const MOVEMENTS = 0;

/** When the packs that can hold this time start. */
export function packStart(source: number, time: number): number {
  const length = packLengthMs(source);
  return Math.floor(time / length) * length;
}

export const packLengthMs = (source: number): number => (source === MOVEMENTS ? HOUR_MS : DAY_MS);

/**
 * A movement's rank. Within an instant, those leaving go before those arriving, and a visit of no length is inside for
 * that instant. An exit's amount is its dwell time.
 */
export const [EXIT, ENTER, CROSS, INSTANT_EXIT] = [0, 1, 2, 3] as const;

/** Leaving one zone and entering another later than this are two outings, not a move. */
export const LONGEST_MOVE_MS = HOUR_MS;

const OUTCOME_SLOTS = 64;

/** A decision's amount holds its outcome and its variant. */
export const decisionAmount = (outcome: number, variant: number): number => outcome + OUTCOME_SLOTS * variant;
export const outcomeCode = (amount: number): number => amount & (OUTCOME_SLOTS - 1);
export const outcomeOf = (amount: number): Outcome => OUTCOMES[outcomeCode(amount)] as Outcome;
export const variantOf = (amount: number): number => Math.floor(amount / OUTCOME_SLOTS);
