import * as z from 'zod';
import { httpUrlSchema } from './common';

export const pushTypeSchema = z.enum(['web', 'fcm', 'apns', 'expo']);
export type PushType = z.output<typeof pushTypeSchema>;

const base64Url = (characters: number): z.ZodString =>
  z.string().regex(new RegExp(`^[\\w+/-]{${characters}}={0,2}$`), 'Pass the subscription’s key unchanged');

export const webAddressSchema = z.object({
  type: z.literal('web'),
  endpoint: httpUrlSchema,
  keys: z.object({ p256dh: base64Url(87), auth: base64Url(22) }),
});
export type WebAddress = z.output<typeof webAddressSchema>;

export const pushAddressSchema = z.discriminatedUnion('type', [
  webAddressSchema,
  z.object({ type: z.enum(['fcm', 'apns', 'expo']), token: z.string().min(1).max(4_096) }),
]);
export type PushAddress = z.output<typeof pushAddressSchema>;

export const PUSH_NAMES: Record<PushType, string> = {
  web: 'The browser’s push service',
  fcm: 'Firebase',
  apns: 'Apple',
  expo: 'Expo',
};

const NOT_AN_ACCOUNT = 'Use the whole service account file, as Firebase gave it';
const accountField = z.string(NOT_AN_ACCOUNT).min(1, NOT_AN_ACCOUNT);
const appleId = (name: string): z.ZodString =>
  z
    .string()
    .trim()
    .regex(/^[A-Za-z\d]{1,32}$/, `Enter the ${name}, which is 10 letters and digits`);

export const fcmCredentialsSchema = z.object({
  serviceAccount: z
    .object(
      {
        project_id: accountField.regex(/^\w[\w.:-]{0,99}$/, NOT_AN_ACCOUNT),
        client_email: accountField.max(320),
        private_key: accountField.max(10_000),
        token_uri: httpUrlSchema.default('https://oauth2.googleapis.com/token'),
      },
      NOT_AN_ACCOUNT,
    )
    .describe('Google’s JSON file, as an object. Its other fields are dropped.'),
});
export type FcmCredentials = z.output<typeof fcmCredentialsSchema>;

export const apnsCredentialsSchema = z.object({
  keyId: appleId('key id'),
  teamId: appleId('team id'),
  bundleId: z
    .string()
    .trim()
    .regex(/^[\w.-]{1,200}$/, 'Enter the bundle id, such as com.example.app'),
  privateKey: z.string().trim().min(1, 'Choose or paste the .p8 file').max(10_000),
  sandbox: z.boolean().default(false).describe('For development builds.'),
});
export type ApnsCredentials = z.output<typeof apnsCredentialsSchema>;

export const expoCredentialsSchema = z.object({
  accessToken: z
    .string()
    .trim()
    .regex(/^[!-~]{0,1000}$/, 'Paste the token alone, with no spaces')
    .nullish()
    .describe('Needed only if the Expo project has push security on.'),
});
export type ExpoCredentials = z.output<typeof expoCredentialsSchema>;

export interface PushServices {
  fcm?: FcmCredentials;
  apns?: ApnsCredentials;
  expo?: ExpoCredentials;
}

export const pushSettingsInputSchema = z
  .object({
    fcm: fcmCredentialsSchema.nullish(),
    apns: apnsCredentialsSchema.nullish(),
    expo: expoCredentialsSchema.nullish(),
  })
  .describe('A service that is left out stays as it is, and null removes it.');
export type PushSettingsInput = z.output<typeof pushSettingsInputSchema>;

export const pushKeySchema = z.object({
  vapidPublicKey: z.string().describe('The `applicationServerKey` with which a browser subscribes.'),
});

export const pushSettingsSchema = pushKeySchema.extend({
  fcm: z.object({ projectId: z.string(), clientEmail: z.string() }).nullable(),
  apns: z
    .object({ keyId: z.string(), teamId: z.string(), bundleId: z.string(), sandbox: z.boolean() })
    .nullable(),
  expo: z.object({ hasAccessToken: z.boolean() }).nullable(),
  addresses: z
    .object({ web: z.int(), fcm: z.int(), apns: z.int(), expo: z.int() })
    .describe('How many devices have an address with each service.'),
});
export type PushSettings = z.output<typeof pushSettingsSchema>;

export const pushTestSchema = z.object({ works: z.boolean(), message: z.string() });
export type PushTest = z.output<typeof pushTestSchema>;
