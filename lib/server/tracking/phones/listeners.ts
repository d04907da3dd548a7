import { MINUTE_MS, SECOND_MS } from '../../../model/time';
import { RULE_KINDS } from '../../catalog/rule-sets';
import type { Bus } from '../../platform/db/bus';
import type { Db } from '../../platform/db/database';
import type { EventStream, OpenStream } from '../../platform/http/event-stream';
import type { Call } from '../../platform/http/route';
import { keyOf } from '../storage/record';
import type { Rollouts } from './rollout';
import { authoriseDevice } from './tokens';

/** A rollout's clock starts at the first sync after the edit, which is a moment later than this one's. */
const LEEWAY_MS = SECOND_MS;

interface Listener {
  streams: Set<EventStream>;
  /** Set while it waits for its turn to hear of an edit. */
  turn?: NodeJS.Timeout;
}

/** The devices that hold a stream open to this server. */
export class DeviceListeners {
  /** By app and then by device. */
  private readonly apps = new Map<string, Map<string, Listener>>();

  constructor(
    private readonly db: Db,
    bus: Bus,
    private readonly openStream: OpenStream,
    private readonly rollouts: Rollouts,
  ) {
    bus.on('waiting', ({ appId, deviceIds }) => this.nudge(appId, deviceIds));
    bus.on(
      'edited',
      ({ appId, kinds }) => kinds.some((kind) => RULE_KINDS.has(kind)) && this.tellOfEdit(appId),
    );
    bus.on('reconnected', () => this.apps.forEach((_, appId) => this.nudge(appId, null)));
  }

  /** The stream only says when to sync. It carries no data, so checking its token once a minute is enough. */
  async listen(call: Call<'{deviceId}'>): Promise<Response> {
    const { appId, params } = call;
    await authoriseDevice(this.db, call);
    let checkedAt = Date.now();
    const recheck = async (): Promise<void> => {
      if (Date.now() - checkedAt < MINUTE_MS) return;
      checkedAt = Date.now();
      await authoriseDevice(this.db, call);
    };
    return this.openStream(call, recheck, (stream) => {
      const devices = this.apps.get(appId) ?? new Map<string, Listener>();
      const listener = devices.get(params.deviceId) ?? { streams: new Set() };
      listener.streams.add(stream);
      this.apps.set(appId, devices.set(params.deviceId, listener));
      stream.onClose(() => {
        listener.streams.delete(stream);
        if (listener.streams.size > 0) return;
        clearTimeout(listener.turn);
        devices.delete(params.deviceId);
      });
      // Anything may have happened while the device was not listening.
      stream.send('actions', '{}');
    });
  }

  private nudge(appId: string, deviceIds: string[] | null): void {
    const devices = this.apps.get(appId);
    for (const id of deviceIds ?? devices?.keys() ?? [])
      devices?.get(id)?.streams.forEach((each) => each.send('actions', '{}'));
  }

  private tellOfEdit(appId: string): void {
    const rollout = this.rollouts.of(appId);
    for (const [deviceId, listener] of this.apps.get(appId) ?? []) {
      const waitMs = rollout.waitMs(keyOf(deviceId));
      const tell = (): void => listener.streams.forEach((each) => each.send('rules', '{}'));
      clearTimeout(listener.turn);
      if (waitMs === 0) tell();
      else listener.turn = setTimeout(tell, waitMs + LEEWAY_MS);
    }
  }
}
