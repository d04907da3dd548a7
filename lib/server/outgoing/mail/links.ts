import { type SQL, and, eq, gt } from 'drizzle-orm';
import type { LinkMail } from '../../../model/people';
import { STANDING_NAMES } from '../../../model/permissions';
import type { LinkLetter, MailLink } from '../../access/people/link-mail';
import type { Db } from '../../platform/db/database';
import { NOW } from '../../schema/columns';
import { invitations } from '../../schema/invitations';
import { nextWaitMs } from '../outbox/attempt';
import type { Claimed, Courier } from '../outbox/courier';
import { enqueue } from '../outbox/enqueue';
import { type Mail, type Mailer, mailMessage } from './mailer';

/** In place of an app's id. No app has it, so no app's log or resend can reach a queued link. */
export const NO_APP = '0';

type LinkPayload = Mail & { linkId: string };

function wordLetter({ to, url, kind, role, from, lasts }: LinkLetter, name: string): Mail {
  const admin = from ?? 'An admin';
  const [opening, closing] = {
    invitation: [
      `${admin} has invited you to ${name}, with the role ${STANDING_NAMES[role]}. Join here:`,
      'If you did not expect this, ignore it.',
    ],
    reset: [
      `${admin} has made you a link to choose a new password for ${name}:`,
      'Until you use it, your password stays as it is.',
    ],
    forgotten: [
      `Someone asked to reset your password for ${name}. Choose a new one here:`,
      'If it was not you, ignore this: your password stays as it is.',
    ],
  }[kind];
  const subject = kind === 'invitation' ? `You are invited to ${name}` : `Reset your ${name} password`;
  return { to, subject, text: `${opening}\n\n${url}\n\nThe link works once, for ${lasts}. ${closing}` };
}

export function linkMailer(brand: { name: string }): MailLink {
  return async (tx, letter) => {
    const payload: LinkPayload = { ...wordLetter(letter, brand.name), linkId: letter.linkId };
    await enqueue(tx, NO_APP, [mailMessage(payload)]);
  };
}

const linkOf = ({ payload }: Claimed): SQL => eq(invitations.id, (payload as LinkPayload).linkId);

/** Sends a link only while it still works, and notes on it how that went. */
export function linkCourier(db: Db, mailer: Mailer): Courier {
  return {
    callsAtOnce: mailer.callsAtOnce,
    batchSize: mailer.batchSize,
    keepsLog: false,
    async send(parcel) {
      const works = await db.$count(invitations, and(linkOf(parcel[0]), gt(invitations.expiresAt, NOW)));
      if (!works)
        return [{ next: 'give_up', status: null, detail: 'The link expired before it could be sent.' }];
      // A mail server may quote the address that it objects to.
      return (await mailer.send(parcel)).map((sent) => ({
        ...sent,
        detail: sent.detail.replace(/token=\w+/g, '…'),
      }));
    },
    async end(results) {
      for (const [message, result] of results) {
        const mail: LinkMail =
          result.next === 'done'
            ? { status: 'sent', problem: null }
            : { status: nextWaitMs(message, result) === null ? 'failed' : 'queued', problem: result.detail };
        await db.update(invitations).set({ mail }).where(linkOf(message));
      }
    },
  };
}
