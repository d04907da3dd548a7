import path from 'node:path';
import { type OidcSettings, readOidcSettings } from './oidc-settings';
import {
  type Parser,
  aboveZero,
  flag,
  matching,
  origin,
  webAddress,
  wholeNumberUpTo,
} from './setting-parsers';
import { StartupError } from './startup-error';

const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] as const;
const PUBLIC_PHOTON = 'https://photon.komoot.io';

export const EXPORT_FORMATS = ['parquet', 'csv'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export interface Settings {
  /** 0 picks a free port. */
  port: number;
  host: string;
  /** An origin, with no trailing slash. */
  publicUrl: string | null;
  /** Absolute. */
  dataDir: string;
  databaseUrl: string | null;
  /** Absolute. Null turns scheduled backups off. */
  backupDir: string | null;
  backupEveryHours: number;
  backupKeep: number;
  /** Absolute. Null turns the daily export off. */
  exportDir: string | null;
  exportFormat: ExportFormat;
  mapboxToken: string | null;
  /** A style's address, or `offline`. */
  mapStyleUrl: string | null;
  /** With no trailing slash. Null turns place search off. */
  photonUrl: string | null;
  webhookAllowPrivate: boolean;
  smtpUrl: string | null;
  mailFrom: string | null;
  oidc: OidcSettings | null;
  /** False asks for passwords to be off, which `passwordsAreOn` grants only when that locks no one out. */
  passwordSignIn: boolean;
  /** Origins that replace the push services' own. */
  fcmUrl: string | null;
  apnsUrl: string | null;
  expoPushUrl: string | null;
  /** How many proxies stand in front of the server. */
  trustProxy: number;
  logLevel: (typeof LOG_LEVELS)[number];
}

type Environment = Record<string, string | undefined>;

/** Checks every setting at once, so that a mistake stops the start instead of surfacing later. */
export function readSettings(env: Environment): Settings {
  function read<Value>(name: string, expected: string, parse: Parser<Value>, secret = false): Value | null {
    const text = env[name]?.trim();
    if (!text) return null;
    const value = parse(text);
    if (value !== undefined) return value;
    throw new StartupError(`${name} must be ${expected}${secret ? '' : `, not ${JSON.stringify(text)}`}.`);
  }

  const mapStyleUrl = read('MAP_STYLE_URL', 'the address of a map style, or "offline"', (text) =>
    text.toLowerCase() === 'offline' ? 'offline' : (webAddress(text) ?? matching(/^mapbox:\/\/./)(text)),
  );
  const photonUrl =
    read('PHOTON_URL', 'the address of a Photon service, or "off"', (text) =>
      text.toLowerCase() === 'off' ? 'off' : webAddress(text)?.replace(/\/+$/, ''),
    ) ?? (mapStyleUrl === 'offline' ? 'off' : PUBLIC_PHOTON);
  const mapboxToken = read(
    'MAPBOX_TOKEN',
    'a public token, which starts with "pk.", because browsers receive it',
    matching(/^pk\.\S+$/),
    true,
  );
  if (mapStyleUrl?.startsWith('mapbox:') && !mapboxToken) {
    throw new StartupError('MAP_STYLE_URL names a Mapbox style, so MAPBOX_TOKEN must be set too.');
  }

  const smtpUrl = read(
    'SMTP_URL',
    'an address such as smtps://user:password@mail.example.com',
    (text) => (/^smtps?:\/\//i.test(text) && URL.canParse(text) ? text : undefined),
    true,
  );
  const mailFrom = read(
    'MAIL_FROM',
    'an e-mail address, or a name and one in <angle brackets>',
    matching(/^[^\r\n]*\S@\S[^\r\n]*$/),
  );
  if (smtpUrl && !mailFrom)
    throw new StartupError('SMTP_URL is set, so MAIL_FROM must say who e-mail is from.');
  return {
    port: read('PORT', 'a number from 0 to 65535', wholeNumberUpTo(65_535)) ?? 3000,
    host:
      read(
        'HOST',
        'a host name or address such as 0.0.0.0',
        matching(/^([\w.-]+|[\da-f.]*(:[\da-f.]*){2,7})$/i),
      ) ?? '127.0.0.1',
    publicUrl: read('PUBLIC_URL', 'an address with no path, such as https://places.example.com', origin),
    dataDir: path.resolve(env.DATA_DIR?.trim() || 'data'),
    databaseUrl: read(
      'DATABASE_URL',
      'an address such as postgres://user:password@host:5432/database',
      matching(/^postgres(ql)?:\/\//),
      true,
    ),
    exportDir: read('EXPORT_DIR', 'a folder', (text) => path.resolve(text)),
    exportFormat:
      read('EXPORT_FORMAT', EXPORT_FORMATS.join(' or '), (text) =>
        EXPORT_FORMATS.find((format) => format === text.toLowerCase()),
      ) ?? 'parquet',
    backupDir: read('BACKUP_DIR', 'a folder', (text) => path.resolve(text)),
    backupEveryHours:
      read(
        'BACKUP_EVERY_HOURS',
        'a number above 0 and up to 8760, such as 24 or 0.5',
        aboveZero(/^\d*\.?\d+$/, 8_760),
      ) ?? 24,
    backupKeep: read('BACKUP_KEEP', 'a whole number from 1 to 100000', aboveZero(/^\d+$/, 100_000)) ?? 7,
    mapboxToken,
    mapStyleUrl,
    photonUrl: photonUrl === 'off' ? null : photonUrl,
    webhookAllowPrivate: read('WEBHOOK_ALLOW_PRIVATE', 'true or false', flag) ?? false,
    smtpUrl,
    mailFrom,
    oidc: readOidcSettings(read),
    passwordSignIn: read('PASSWORD_SIGN_IN', 'on or off', flag) ?? true,
    fcmUrl: read('FCM_URL', 'an address with no path, such as https://fcm.example.com', origin),
    apnsUrl: read('APNS_URL', 'an address with no path, such as https://apns.example.com', origin),
    expoPushUrl: read('EXPO_PUSH_URL', 'an address with no path, such as https://expo.example.com', origin),
    trustProxy: read('TRUST_PROXY', 'the number of proxies in front of the server', wholeNumberUpTo(20)) ?? 0,
    logLevel:
      read('LOG_LEVEL', `one of ${LOG_LEVELS.join(', ')}`, (text) =>
        LOG_LEVELS.find((level) => level === text.toLowerCase()),
      ) ?? 'info',
  };
}
