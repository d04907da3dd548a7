import { eq } from 'drizzle-orm';
import { DAY_MS } from '../model/time';
import { recordChanges } from '../server/access/audit/record';
import { setPassword, turnOffTwoFactor } from '../server/access/auth/passwords';
import { randomToken } from '../server/access/secrets';
import { SYSTEM } from '../server/platform/caller';
import { transaction } from '../server/platform/db/database';
import { readSettings } from '../server/platform/settings';
import { StartupError } from '../server/platform/startup-error';
import { attempts, users } from '../server/schema/auth';
import { withDatabase } from './with-database';

const PASSWORD_LENGTH = 24;

/** The password is made here and not taken as an argument, which would leave it in the shell's history. */
export async function resetPassword(
  email: string,
  options: { disableTwoFactor?: boolean; json?: boolean },
): Promise<void> {
  const password = randomToken().slice(0, PASSWORD_LENGTH);
  const settings = readSettings(process.env);
  const user = await withDatabase(settings, (db) =>
    transaction(db, async (tx) => {
      const [found] = await tx.select().from(users).where(eq(users.email, email.trim().toLowerCase()));
      if (!found) {
        const admins = await tx.select({ email: users.email }).from(users).where(eq(users.role, 'admin'));
        const hint =
          admins.length > 0
            ? `the admins are ${admins.map((admin) => admin.email).join(', ')}`
            : 'start the server to create the first admin';
        throw new StartupError(`No one has the address ${email}; ${hint}.`);
      }
      await setPassword(tx, found.id, password);
      // Whatever this shell's settings say: the server's may differ.
      await tx
        .update(users)
        .set({ recoveryUntil: new Date(Date.now() + DAY_MS) })
        .where(eq(users.id, found.id));
      if (options.disableTwoFactor) await turnOffTwoFactor(tx, found.id);
      // Someone who has forgotten a password has usually just run out of attempts.
      await tx.delete(attempts);
      const after = {
        password: 'reset',
        twoFactorEnabled: found.twoFactorEnabled && !options.disableTwoFactor,
      };
      const before = { name: found.name, twoFactorEnabled: found.twoFactorEnabled };
      await recordChanges(tx, { appId: null, caller: SYSTEM }, [
        { kind: 'person', id: found.id, before, after },
      ]);
      return { email: found.email, twoFactorEnabled: after.twoFactorEnabled };
    }),
  );
  if (options.json) return console.log(JSON.stringify({ ...user, password }));
  console.log(
    `The password of ${user.email} is now: ${password}\nThey are signed out everywhere, and can change it under Account.`,
  );
  if (settings.oidc && !settings.passwordSignIn)
    console.log('While passwords are off, it works for 24 hours, under "Use a recovery password".');
  if (user.twoFactorEnabled)
    console.log('Two-factor sign-in is still on; --disable-two-factor turns it off.');
}
