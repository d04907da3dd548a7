import { getDevice } from '../devices/queries';
import type { Feature } from '../feature';
import { download } from '../http/download';
import { route } from '../http/route';
import { eraseDevice } from './erase-device';
import { exportDevice } from './export-device';
import { startRetention } from './retention';

const exportOne = route(
  'GET /devices/{deviceId}/export',
  { summary: 'Download all that is held on a device', permission: 'app:manage', reply: 'application/json' },
  async ({ services, appId, params }) => {
    const device = await getDevice(services.db, appId, params.deviceId);
    return download(
      `device-${device.deviceId}.json`,
      'application/json',
      exportDevice(services, appId, device),
    );
  },
);

const erase = route(
  'DELETE /devices/{deviceId}',
  { summary: 'Erase all that is held on a device', permission: 'app:manage' },
  (call) => eraseDevice(call, call.params.deviceId),
);

export const privacyFeature = { routes: [exportOne, erase], start: startRetention } satisfies Feature;
