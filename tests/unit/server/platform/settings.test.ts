import path from 'node:path';
import { expect, test } from 'vitest';
import { readSettings } from '../../../../lib/server/platform/settings';

test('with nothing set, or only empty values, the server listens on loopback port 3000', () => {
  expect(readSettings({ PORT: '', DATABASE_URL: ' ' })).toMatchObject({
    port: 3000,
    host: '127.0.0.1',
    dataDir: path.resolve('data'),
    databaseUrl: null,
    webhookAllowPrivate: false,
  });
});

test('an offline map turns place search off unless a service is named', () => {
  expect(readSettings({ MAP_STYLE_URL: 'offline' }).photonUrl).toBeNull();
  const named = readSettings({ MAP_STYLE_URL: 'offline', PHOTON_URL: 'https://photon.example.com/' });
  expect(named.photonUrl).toBe('https://photon.example.com');
});

test.each([
  ['PORT', '70000'],
  ['HOST', 'localhost:3000'],
  ['PUBLIC_URL', 'https://example.com/places'],
  ['MAP_STYLE_URL', 'streets'],
  ['WEBHOOK_ALLOW_PRIVATE', 'maybe'],
  ['TRUST_PROXY', 'true'],
  ['BACKUP_EVERY_HOURS', '0'],
  ['BACKUP_EVERY_HOURS', '24h'],
  ['BACKUP_KEEP', '0'],
  ['BACKUP_KEEP', '1.5'],
  ['LOG_LEVEL', 'loud'],
])('a bad %s is refused by name', (name, value) => {
  expect(() => readSettings({ [name]: value })).toThrow(
    new RegExp(`^${name} must be .*, not "${value}"\\.$`),
  );
});

test.each([
  ['DATABASE_URL', 'mysql://user:hidden@example.com/db'],
  ['MAPBOX_TOKEN', 'sk.hidden'],
])('a bad %s is refused without being printed', (name, value) => {
  expect(() => readSettings({ [name]: value })).toThrow(new RegExp(`^${name} must be (?!.*hidden)`));
});
