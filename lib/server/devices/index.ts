import * as z from 'zod';
import { deviceIdSchema, devicePatchSchema, deviceProfileSchema } from '../../model/device';
import type { Feature } from '../feature';
import { parseOrRefuse } from '../http/problem';
import { route } from '../http/route';
import { patchDevice } from './patch-device';

const update = route(
  'PATCH /devices/{deviceId}',
  {
    summary: 'Set a device’s alias, tags and properties, creating it if it is new',
    permission: 'devices:write',
    body: devicePatchSchema,
    reply: deviceProfileSchema,
  },
  ({ services, appId, params, body }) => {
    const { deviceId } = parseOrRefuse(z.object({ deviceId: deviceIdSchema }), params);
    return services.ingest.lane(appId).submit([deviceId], (turn) => patchDevice(turn.device(deviceId), body));
  },
);

export const devicesFeature = { routes: [update] } satisfies Feature;
