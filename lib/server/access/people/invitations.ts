import { and, eq, isNull } from 'drizzle-orm';
import type { Invitation, InvitationInput, Link } from '../../../model/people';
import { DAY_MS, HOUR_MS } from '../../../model/time';
import type { Db, Tx } from '../../platform/db/database';
import { invalid, notFound } from '../../platform/problem';
import { users } from '../../schema/auth';
import { invitations } from '../../schema/invitations';
import type { Change } from '../audit/change';
import { type SignInSettings, demandPasswords } from '../auth/methods';
import { hashToken, randomToken } from '../secrets';
import type { MailLink } from './link-mail';
import { type Who, demandApps, editPeople, getPerson } from './people';

const LIFETIMES = {
  invitation: { ms: 7 * DAY_MS, lasts: 'seven days' },
  reset: { ms: DAY_MS, lasts: 'a day' },
  forgotten: { ms: HOUR_MS, lasts: 'an hour' },
};

const SHOWN = {
  id: invitations.id,
  email: invitations.email,
  role: invitations.role,
  appIds: invitations.appIds,
  expiresAt: invitations.expiresAt,
  mail: invitations.mail,
};

export function listInvitations(db: Db): Promise<Invitation[]> {
  return db.select(SHOWN).from(invitations).where(isNull(invitations.userId)).orderBy(invitations.id);
}

export async function getLink(db: Db, id: string): Promise<Invitation> {
  const [link] = await db.select(SHOWN).from(invitations).where(eq(invitations.id, id));
  if (!link) throw notFound('invitation');
  return link;
}

/** `mailLink` is null when the server sends no e-mail. */
export type Inviter = Who & { publicUrl: string; settings: SignInSettings; mailLink: MailLink | null };

/** A new link for an address replaces the last, but one that any stranger can ask for leaves an admin's alone. */
async function makeLink(
  tx: Tx,
  { publicUrl, caller, mailLink }: Inviter,
  fields: InvitationInput & { userId?: string },
): Promise<Link> {
  const admin = caller.type === 'user' ? caller : null;
  const kind = !fields.userId ? 'invitation' : admin ? 'reset' : 'forgotten';
  const [token, { ms, lasts }, { email, role }] = [randomToken(), LIFETIMES[kind], fields];
  await tx
    .delete(invitations)
    .where(and(eq(invitations.email, email), admin ? undefined : isNull(invitations.createdBy)));
  const [saved] = (await tx
    .insert(invitations)
    .values({
      ...fields,
      expiresAt: new Date(Date.now() + ms).toISOString(),
      createdBy: admin?.id,
      tokenHash: hashToken(token),
      mail: mailLink && { status: 'queued', problem: null },
    })
    .returning(SHOWN)) as [Invitation];
  const url = `${publicUrl}/join?token=${token}`;
  await mailLink?.(tx, { linkId: saved.id, to: email, url, kind, role, from: admin?.name ?? null, lasts });
  return { ...saved, url };
}

/** Without the link's secret, or the state of its e-mail. */
function audited({ id, email, role, appIds, expiresAt }: Invitation): object {
  return { id, email, role, appIds, expiresAt };
}

export function invite(who: Inviter, input: InvitationInput): Promise<Link> {
  return editPeople(who, async (tx, changes) => {
    if (await tx.$count(users, eq(users.email, input.email)))
      throw invalid('email', 'Someone with this address already has an account', 409);
    await demandApps(tx, input.appIds);
    const link = await makeLink(tx, who, input);
    changes.push({ kind: 'invitation', id: link.id, before: null, after: audited(link) });
    return link;
  });
}

export async function resetLinkFor(tx: Tx, changes: Change[], who: Inviter, userId: string): Promise<Link> {
  const { email, role, appIds } = await getPerson(tx, userId);
  const link = await makeLink(tx, who, { email, role, appIds, userId });
  changes.push({
    kind: 'reset_link',
    id: link.id,
    before: null,
    after: { email, expiresAt: link.expiresAt },
  });
  return link;
}

export async function makeResetLink(who: Inviter, userId: string): Promise<Link> {
  await demandPasswords(who.db, who.settings);
  return editPeople(who, (tx, changes) => resetLinkFor(tx, changes, who, userId));
}

export function withdraw(who: Who, id: string): Promise<void> {
  return editPeople(who, async (tx, changes) => {
    const [before] = await tx.delete(invitations).where(eq(invitations.id, id)).returning(SHOWN);
    if (!before) throw notFound('invitation');
    changes.push({ kind: 'invitation', id, before: audited(before), after: null });
  });
}
