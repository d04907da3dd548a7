import type { SsoRefusal } from '../../../model/sso';

/** Ends a single sign-on. The person is shown the sentence for its code; the message is for admins and the log. */
export class Refusal extends Error {
  /** The page that they were on their way to. */
  next?: string;

  constructor(
    readonly code: SsoRefusal,
    message: string = code,
  ) {
    super(message);
  }
}
