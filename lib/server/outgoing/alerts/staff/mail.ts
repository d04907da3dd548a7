import type { App } from '../../../../model/app';
import { mailMessage } from '../../mail/mailer';
import type { Outgoing } from '../../outbox/enqueue';
import { type Bundle, type Told, deviceOf, wordMail } from './wording';

/** What it takes to write to staff. */
export interface Letterhead {
  app: App;
  publicUrl: string;
  /** What the installation is called. */
  productName: string;
  /** False when the server has no mail server to send through. */
  sendsMail: boolean;
}

/** One for each address, with all the incidents that name it. */
export function mailsFor(
  incidents: [Told, addresses: string[]][],
  letterhead: Letterhead,
  isEscalation = false,
): Outgoing[] {
  const bundles = new Map<string, Bundle>();
  for (const [told, addresses] of incidents)
    for (const to of addresses) if (!bundles.get(to)?.push(told)) bundles.set(to, [told]);
  return [...bundles].map(([to, bundle]) => ({
    ...mailMessage({ to, ...wordMail(bundle, letterhead, isEscalation) }),
    deviceId: deviceOf(bundle),
  }));
}
