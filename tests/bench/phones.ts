import { ENGINE_LEVEL } from '../../lib/model/vocabulary';
import { deviceIdFor } from '../../lib/server/tracking/phones/tokens';
import { drive, openConnection, rawRequest } from './load';

/** Registers so many phones as the SDK does. */
export async function registerPhones(server, app, count: number) {
  const phones = Array.from({ length: count }, (_, index) => {
    const token = `ha_dt_${String(index).padStart(48, '0')}`;
    return { token, base: `${app.base}/sdk/${deviceIdFor(token)}` };
  });
  const requests = phones.map(({ token }) =>
    rawRequest(`${app.base}/sdk/register`, app.publicKey, { token }),
  );
  await drive(() => openConnection(server.url), 128, requests);
  return phones;
}

/** What the SDK sends with one fix in its queue, or with none. */
export function syncRequest({ base, token }, fix?, received: string[] = []) {
  const reports = fix ? [{ type: 'position', lat: fix.lat, lon: fix.lon, timestamp: fix.timestamp }] : [];
  return rawRequest(`${base}/sync`, token, { reports, firedOffline: [], received, engine: ENGINE_LEVEL });
}
