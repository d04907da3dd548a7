import type { Role } from '../../../model/permissions';
import type { Tx } from '../../platform/db/database';

/** A one-time link on its way to the person whom it is for. */
export interface LinkLetter {
  linkId: string;
  to: string;
  url: string;
  /** An invitation, a reset that an admin began, or one that was asked for on the sign-in page. */
  kind: 'invitation' | 'reset' | 'forgotten';
  role: Role;
  /** The admin's name. */
  from: string | null;
  /** Such as "7 days". */
  lasts: string;
}

/** Queues the letter in the link's own transaction, and later notes on the link how it went. The root supplies it. */
export type MailLink = (tx: Tx, letter: LinkLetter) => Promise<void>;
