import { MINUTE_MS } from '../../model/time';
import { type EventStream, openEventStream } from '../http/event-stream';
import type { Call } from '../http/route';
import { RULE_KINDS } from '../ingest/rule-set';
import { perServer } from '../services';
import { authoriseDevice } from './tokens';

/** This server's listening devices, by app and then by device. */
const listenersOf = perServer(({ bus }) => {
  const apps = new Map<string, Map<string, Set<EventStream>>>();
  const nudge = (appId: string, event: string, deviceIds?: string[] | null): void => {
    const devices = apps.get(appId);
    for (const id of deviceIds ?? devices?.keys() ?? [])
      devices?.get(id)?.forEach((each) => each.send(event, '{}'));
  };
  bus.on('waiting', ({ appId, deviceIds }) => nudge(appId, 'actions', deviceIds));
  bus.on('edited', ({ appId, kinds }) => kinds.some((kind) => RULE_KINDS.has(kind)) && nudge(appId, 'rules'));
  bus.on('reconnected', () => apps.forEach((_, appId) => nudge(appId, 'actions')));
  return apps;
});

/** The stream only says when to sync. It carries no data, so checking its token once a minute is enough. */
export async function listen(call: Call<'{deviceId}'>): Promise<Response> {
  const { services, appId, params } = call;
  await authoriseDevice(call);
  let checkedAt = Date.now();
  const recheck = async (): Promise<void> => {
    if (Date.now() - checkedAt < MINUTE_MS) return;
    checkedAt = Date.now();
    await authoriseDevice(call);
  };
  return openEventStream(call, recheck, (stream) => {
    const apps = listenersOf(services);
    const devices = apps.get(appId) ?? new Map<string, Set<EventStream>>();
    const streams = devices.get(params.deviceId) ?? new Set();
    apps.set(appId, devices.set(params.deviceId, streams.add(stream)));
    stream.onClose(() => {
      streams.delete(stream);
      if (streams.size === 0) devices.delete(params.deviceId);
    });
    // Anything may have happened while the device was not listening.
    stream.send('actions', '{}');
  });
}
