import {
  PUSH_NAMES,
  type PushAddress,
  type PushTest,
  type PushType,
  type WebAddress,
} from '../../../model/push';
import type { PushContent } from '../../../model/push-content';
import { Outbound } from '../../platform/outbound';
import type { Settings } from '../../platform/settings';
import type { Credentials, PushCredentials } from './credentials';
import { Apns } from './services/apns';
import { withDeadline } from './services/deadline';
import { Expo } from './services/expo';
import { Fcm } from './services/fcm';
import { ACCEPTED, type PushResult, badCredentials, resultOfError } from './services/result';
import { contactFor } from './services/vapid';
import { type WebMessage, WebPush } from './services/web-push';

export interface Push {
  address: PushAddress;
  content: PushContent;
}

interface Needs {
  settings: Pick<Settings, 'fcmUrl' | 'apnsUrl' | 'expoPushUrl'>;
  publicUrl: string;
  outbound: Outbound;
  credentials: Pick<PushCredentials, 'of'>;
}

const WORKS: Record<PushType, string> = {
  web: 'This app has its keys, which is all that Web Push needs.',
  fcm: 'Firebase accepted the service account. Nothing was sent to a phone.',
  apns: 'Apple accepted the key. Only a push to a real phone can confirm the bundle id and sandbox setting.',
  expo: 'Expo accepted a request for a made-up phone. Only a push to a real one can confirm the project’s credentials.',
};

const notSetUp = (type: PushType): PushResult =>
  badCredentials(
    `Push through ${PUSH_NAMES[type]} is not set up. An admin can add it in Settings, under Push`,
  );

/** Hands pushes to the services and says what became of each. It keeps no queue. */
export class PushSender {
  /** For origins that only the operator can choose, which may well be private. */
  private readonly direct = new Outbound(true);
  private readonly credentials: Needs['credentials'];
  private readonly web: WebPush;
  private readonly fcm: Fcm;
  private readonly apns: Apns;
  private readonly expo: Expo;

  constructor({ settings, publicUrl, outbound, credentials }: Needs) {
    this.credentials = credentials;
    this.web = new WebPush(outbound, contactFor(publicUrl));
    this.fcm = new Fcm(outbound, this.direct, settings.fcmUrl ?? 'https://fcm.googleapis.com');
    this.apns = new Apns(settings.apnsUrl);
    this.expo = new Expo(this.direct, settings.expoPushUrl ?? 'https://exp.host');
  }

  /** One result for each push, in order. Every address is of `type`. It throws only if the database does. */
  async send(appId: string, type: PushType, pushes: Push[], signal: AbortSignal): Promise<PushResult[]> {
    const credentials = await this.credentials.of(appId);
    const { expo } = credentials.services;
    if (type === 'expo' && expo) {
      const batch = pushes.map(({ address, content }) => ({
        token: 'token' in address ? address.token : '',
        content,
      }));
      return this.expo.send(expo, batch, signal);
    }
    return Promise.all(
      pushes.map((push) =>
        withDeadline(signal, (limited) => this.sendOne(credentials, push, limited)).catch((error: unknown) =>
          resultOfError(type, error),
        ),
      ),
    );
  }

  /** For a browser that is not a device's. It too throws only if the database does. */
  async sendToBrowser(
    appId: string,
    address: WebAddress,
    message: WebMessage,
    signal: AbortSignal,
  ): Promise<PushResult> {
    const { vapid } = await this.credentials.of(appId);
    return withDeadline(signal, (limited) => this.web.post(vapid, address, message, limited)).catch(
      (error: unknown) => resultOfError('web', error),
    );
  }

  /** What Apple or Google told Expo, by ticket. One that is not ready is absent. */
  async receipts(appId: string, tickets: string[], signal: AbortSignal): Promise<Map<string, PushResult>> {
    const { expo } = (await this.credentials.of(appId)).services;
    return expo ? this.expo.receipts(expo, tickets, signal) : new Map();
  }

  /** Tries the app's credentials without reaching a phone. */
  async test(appId: string, type: PushType, signal: AbortSignal): Promise<PushTest> {
    const { fcm, apns, expo } = (await this.credentials.of(appId)).services;
    const result = await withDeadline(signal, async (limited) => {
      if (type === 'fcm' && fcm) return this.fcm.check(fcm, limited);
      if (type === 'apns' && apns) return this.apns.check(apns, limited);
      if (type === 'expo' && expo) return this.expo.check(expo, limited);
      return type === 'web' ? ACCEPTED : notSetUp(type);
    }).catch((error: unknown) => resultOfError(type, error));
    return result.type === 'accepted'
      ? { works: true, message: WORKS[type] }
      : { works: false, message: `${result.reason}.` };
  }

  async close(): Promise<void> {
    this.apns.close();
    await this.direct.close();
  }

  private async sendOne(
    { vapid, services: { fcm, apns } }: Credentials,
    { address, content }: Push,
    signal: AbortSignal,
  ): Promise<PushResult> {
    if (address.type === 'web') return this.web.send(vapid, address, content, signal);
    if (address.type === 'fcm' && fcm) return this.fcm.send(fcm, address.token, content, signal);
    if (address.type === 'apns' && apns) return this.apns.send(apns, address.token, content, signal);
    return notSetUp(address.type);
  }
}
