import { setTimeout as sleep } from 'node:timers/promises';
import { eq } from 'drizzle-orm';
import { SYSTEM } from '../../platform/caller';
import { Problem } from '../../platform/problem';
import { users } from '../../schema/auth';
import { demandPasswords } from '../auth/methods';
import { type Inviter, resetLinkFor } from './invitations';
import { editPeople, findPeople } from './people';

/** Far longer than making a link takes, so that the time of the answer does not tell whether one was made. */
const ANSWER_MS = 400;

/** Mails a reset link if the address has a password to reset, and answers the same if it has none. */
export async function mailForgottenPassword(
  inviter: Omit<Inviter, 'caller'>,
  email: string,
  limit: () => Promise<void>,
): Promise<void> {
  const { db, settings, mailLink } = inviter;
  if (!mailLink) throw new Problem(409, 'This server sends no e-mail. Ask an admin for a reset link.');
  await demandPasswords(db, settings);
  await limit();
  const answer = sleep(ANSWER_MS);
  const [person] = await findPeople(db, eq(users.email, email));
  // A password would let someone who has only single sign-on outlast their account at the provider.
  if (person && (person.hasPassword || !settings.oidc)) {
    const who = { ...inviter, caller: SYSTEM };
    await editPeople(who, (tx, changes) => resetLinkFor(tx, changes, who, person.id));
  }
  await answer;
}
