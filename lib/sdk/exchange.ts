import type { DeviceRules, SyncReply } from '../model/sdk';
import { ENGINE_LEVEL } from '../model/vocabulary';
import type { Clock } from './clock';
import type { Emitter } from './emitter';
import { HereaboutsError } from './error';
import { isStale } from './local-rules';
import { stampsIn, uploadOf } from './queue';
import { newDeviceToken } from './random';
import type { Store } from './store';
import { type Request, Transport } from './transport';
import type { Options } from './types';

const MOST_AT_ONCE = 250;

/** The calls that a device makes to the server. Each can be repeated safely. */
export class Exchange {
  readonly transport: Transport;

  constructor(
    private readonly options: Options,
    private readonly store: Store,
    private readonly clock: Clock,
    private readonly events: Emitter,
  ) {
    this.transport = new Transport(options);
  }

  /** A request to one of the device's own routes. */
  own(route: string, under = 'sdk'): Request {
    const { device, token } = this.store.state;
    const { id = device.profile.deviceId, token: issued } = this.options.device ?? {};
    return { path: `${under}/${encodeURIComponent(id)}/${route}`, token: issued ?? token ?? '' };
  }

  async register(): Promise<void> {
    const { state } = this.store;
    const { device, publicKey = '' } = this.options;
    if (device) state.device.profile.deviceId = device.id;
    if (state.device.profile.deviceId) return;
    const body = { token: (state.token ??= newDeviceToken()) };
    // Stored first, so that a crash cannot leave a registered device with no one holding its token.
    await this.store.save();
    const { json } = await this.transport.call<{ deviceId: string }>({
      path: 'sdk/register',
      token: publicKey,
      body,
    });
    state.device.profile.deviceId = json.deviceId;
    this.events.log(`Registered as ${json.deviceId}.`);
  }

  /** Sends the head of the queue, and takes it off once the server has it. */
  async upload(most = MOST_AT_ONCE): Promise<SyncReply & { hasMore: boolean }> {
    const { state } = this.store;
    // A stamp cannot be corrected once it is sent, so under a doubtful clock the first call only asks the time.
    const count = this.clock.isDoubted() && stampsIn(state.queue).length > 0 ? 0 : most;
    const sentAt = Date.now();
    const entries = new Set(state.queue.slice(0, count));
    const hasMore = state.queue.length > count;
    try {
      const json = await this.transport.callOften<SyncReply>({
        ...this.own('sync'),
        body: { ...uploadOf([...entries]), engine: ENGINE_LEVEL },
      });
      for (const { reason } of json.rejected) this.events.fail(reason, 'rejected');
      state.queue = state.queue.filter((entry) => !entries.has(entry));
      this.clock.correct(sentAt, json.serverTime);
      return { ...json, hasMore };
    } catch (error) {
      if (!(error instanceof HereaboutsError) || error.code !== 'too_large') throw error;
      if (entries.size > 1) return this.upload(entries.size >> 1);
      if (entries.size === 0) throw error;
      this.events.fail(error.message, 'rejected');
      state.queue = state.queue.filter((entry) => !entries.has(entry));
      return this.upload();
    } finally {
      void this.store.save();
    }
  }

  /** True when there are new rules. */
  async refreshRules(version: number): Promise<boolean> {
    const { download, state } = this.store;
    if (download && !isStale(download, state.device, version, this.clock.now())) return false;
    const request = { ...this.own(`rules?engine=${ENGINE_LEVEL}`), etag: download?.etag ?? '' };
    const { json, etag } = await this.transport.call<DeviceRules | null>(request);
    const checked = { version, checkedAt: this.clock.now() };
    this.store.download = json ? { rules: json, etag, ...checked } : download && { ...download, ...checked };
    void this.store.save('download');
    if (json) this.events.log(`Loaded zones: ${json.zones.length}; campaigns: ${json.campaigns.length}.`);
    return Boolean(json);
  }
}
