import { and, eq, gt } from 'drizzle-orm';
import type * as z from 'zod';
import type { acceptanceSchema } from '../../../model/people';
import type { Db } from '../../platform/db/database';
import { Problem, invalid } from '../../platform/problem';
import { NOW } from '../../schema/columns';
import { invitations } from '../../schema/invitations';
import { recordChanges } from '../audit/record';
import { createUser } from '../auth/create-user';
import { type SignInSettings, demandPasswords } from '../auth/methods';
import { setPassword } from '../auth/passwords';
import { hashToken } from '../secrets';
import { type Who, editPeople, getPerson } from './people';

export async function openLink(db: Db, token: string): Promise<typeof invitations.$inferSelect> {
  const [link] = await db
    .select()
    .from(invitations)
    .where(and(eq(invitations.tokenHash, hashToken(token)), gt(invitations.expiresAt, NOW)));
  if (!link)
    throw new Problem(410, 'This link has been used, withdrawn or has expired. Ask an admin for a new one.');
  return link;
}

export async function accept(
  who: Who & { settings: SignInSettings },
  { token, name, password }: z.output<typeof acceptanceSchema>,
): Promise<void> {
  // A stranger's guess must not get as far as the lock.
  await openLink(who.db, token);
  await demandPasswords(who.db, who.settings);
  await editPeople(who, async (tx) => {
    const { id, userId, email, role, appIds } = await openLink(tx, token);
    await tx.delete(invitations).where(eq(invitations.id, id));
    if (userId) {
      const person = await getPerson(tx, userId);
      await setPassword(tx, userId, password);
      const change = {
        kind: 'person',
        id: userId,
        before: { name: person.name },
        after: { password: 'reset' },
      };
      return recordChanges(tx, { appId: null, caller: { type: 'user', ...person } }, [change]);
    }
    if (!name) throw invalid('name', 'Enter a name');
    await createUser(tx, { name, email, role, appIds }, password);
  });
}
