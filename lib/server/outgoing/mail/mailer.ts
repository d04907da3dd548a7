import { type Transporter, createTransport } from 'nodemailer';
import type { Brand } from '../../catalog/branding/brand';
import type { Settings } from '../../platform/settings';
import { TIMEOUT_MS } from '../outbox/attempt';
import type { Courier, Parcel, Sent } from '../outbox/courier';
import type { Outgoing } from '../outbox/enqueue';
import { layOut } from './layout';

export const MAIL = 'mail:';

export interface Mail {
  to: string;
  subject: string;
  text: string;
  /** The same, for readers that show it. */
  html?: string;
}

/** Pass it to `enqueue`. */
export function mailMessage(mail: Mail): Outgoing {
  return { to: MAIL, type: 'mail', payload: mail };
}

/** Sends e-mail from the outbox through `SMTP_URL`. */
export class Mailer implements Courier {
  readonly callsAtOnce = 1;
  readonly batchSize = 1;
  readonly keepsLog = false;
  private readonly transport: Transporter | null;

  constructor(
    private readonly settings: Pick<Settings, 'smtpUrl' | 'mailFrom'>,
    private readonly publicUrl: string,
    private readonly brand: Pick<Brand, 'look'>,
  ) {
    const timeouts = {
      connectionTimeout: TIMEOUT_MS / 3,
      greetingTimeout: TIMEOUT_MS / 3,
      socketTimeout: TIMEOUT_MS / 3,
    };
    this.transport = settings.smtpUrl ? createTransport({ url: settings.smtpUrl, ...timeouts }) : null;
  }

  get isSetUp(): boolean {
    return this.transport !== null;
  }

  async send([{ payload, uid }]: Parcel): Promise<Sent[]> {
    if (!this.transport) return [{ next: 'give_up', status: null, detail: 'SMTP_URL is not set.' }];
    const { to, subject, ...body } = payload as Mail;
    const sender = { mailFrom: this.settings.mailFrom, publicUrl: this.publicUrl };
    try {
      await this.transport.sendMail({
        ...layOut(body, this.brand.look, sender),
        to,
        subject,
        messageId: `<${uid}@hereabouts>`,
      });
      return [{ next: 'done', status: null, detail: '' }];
    } catch (error) {
      const { responseCode = 0, code, message } = error as Error & { responseCode?: number; code?: string };
      // SMTP's 5xx is final, unless it refuses our own sign-in, which an admin can mend.
      const isAboutMail = responseCode > 0 && code !== 'EAUTH';
      return [
        {
          next: isAboutMail && responseCode >= 500 ? 'give_up' : 'retry',
          status: null,
          detail: message,
          isDown: !isAboutMail,
        },
      ];
    }
  }
}
