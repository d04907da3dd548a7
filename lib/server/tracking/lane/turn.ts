import { isOfCampaign } from '../../../engine/firing-id';
import { type Run, startRun } from '../../../engine/run';
import { type StepResult, step } from '../../../engine/step';
import type { Delivery } from '../../../model/action';
import type { Observation } from '../../../model/observation';
import { SECOND_MS } from '../../../model/time';
import type { DeliveryRoute } from '../../../model/vocabulary';
import type { RuleSet } from '../../catalog/rule-sets';
import { REASONS } from '../ledger/ledger-sql';
import { type Progress, isShown } from '../ledger/progress';
import type { ImportStep } from '../storage/import-writes';
import type { LoggedEvent, LoggedRuling } from '../storage/log-writes';
import { noteHeard } from '../storage/pace';
import type { DeviceRecord } from '../storage/record';
import type { TrackEntry } from '../storage/track-codec';
import type { NamedDevices } from './device-cache';
import { fixOf } from './event-fix';

/** A device that never collects keeps only its latest actions. */
const MOST_WAITING = 100;

function keep(record: DeviceRecord, entry: TrackEntry): void {
  // Pushing onto an empty array would reserve room for seventeen.
  if (!record.arrivals?.push(entry)) record.arrivals = [entry];
}

/** The in-memory half of one commit. Tasks take it in order, and what they leave in it is then written. */
export class Turn {
  readonly run: Run;
  /** Devices that were left actions to collect. */
  readonly parked = new Set<string>();
  /** What has happened to messages that were made earlier, or that have no decision. */
  readonly progress: Progress[] = [];
  readonly importSteps: ImportStep[] = [];
  observationCount = 0;

  private place = 0;
  private handedOut = 0;
  private routed = 0;
  private readonly withFix = { events: 0, rulings: 0 };

  constructor(
    readonly ruleSet: RuleSet,
    readonly devices: NamedDevices,
    readonly now: number,
  ) {
    this.run = startRun(ruleSet.rules, now);
  }

  device(deviceId: string): DeviceRecord {
    // Tasks mostly ask in the order in which they named them, which spares a second look-up in a very large map.
    const { records, byId } = this.devices;
    if (records[this.place + 1]?.profile.deviceId === deviceId) this.place++;
    const guess = records[this.place];
    const record = guess?.profile.deviceId === deviceId ? guess : byId.get(deviceId);
    if (record?.turn !== this.devices.turn)
      throw new Error('Expected the task to name every device that it uses');
    return record;
  }

  observe(observation: Observation): StepResult {
    const { run } = this;
    const record = this.device(observation.deviceId);
    const spikesBefore = run.spikes.length;
    const before = record.newest;
    const result = step(run, record, observation);
    if (this.ruleSet.hasWebhooks) this.noteFixes();
    if (result === 'unvouched') return result;
    const { keepFixes, noiseFilter, presenceTimeoutSeconds } = this.ruleSet.app;
    if (record.newest > before) noteHeard(record, before, this.now, presenceTimeoutSeconds * SECOND_MS);
    record.arrivedAt = this.now;
    record.profileChanged ||= !record.isStored;
    this.observationCount++;

    if (result === 'duplicate' || !keepFixes) {
      record.arrivals ??= [];
      return result;
    }
    // Only the filter asks whether a fix was timed, and saying so takes room.
    const kept =
      observation.isUntimed && !noiseFilter ? { ...observation, isUntimed: undefined } : observation;
    keep(record, { observation: kept, isLate: result === 'late' });
    if (run.spikes.length === spikesBefore) return result;
    for (const { deviceId, fix } of run.spikes.slice(spikesBefore))
      keep(record, { observation: { deviceId, time: fix.time, fix }, isLate: true, isSpike: true });
    return result;
  }

  /** Says how the firings that this task has made so far set out. Any that it leaves wait for their device. */
  setOut(route: DeliveryRoute): void {
    const rulings: LoggedRuling[] = this.run.rulings;
    for (; this.routed < rulings.length; this.routed++) (rulings[this.routed] as LoggedRuling).route = route;
  }

  /** The actions that this task has made so far, which then do not wait for their device. */
  takeDeliveries(route: DeliveryRoute): Delivery[] {
    this.setOut(route);
    const taken = this.run.deliveries.slice(this.handedOut);
    this.handedOut = this.run.deliveries.length;
    return taken;
  }

  note(deliveries: Delivery[], progress: Omit<Progress, 'id' | 'deviceId'>): void {
    for (const delivery of deliveries)
      if (isShown(delivery))
        this.progress.push({ deviceId: delivery.deviceId, id: delivery.id, ...progress });
  }

  /** Takes these out of what waits for the device, and returns them. */
  removeWaiting(record: DeviceRecord, isGoing: (delivery: Delivery) => boolean): Delivery[] {
    const going = record.waiting?.filter(isGoing) ?? [];
    if (going.length === 0) return going;
    const staying = record.waiting?.filter((delivery) => !going.includes(delivery));
    record.waiting = staying?.length ? staying : null;
    record.changed = true;
    return going;
  }

  /** What waits for the device, once what has expired or been withdrawn is taken out. */
  waitingFor(record: DeviceRecord): Delivery[] {
    if (!record.waiting) return [];
    const isExpired = ({ expiresAt }: Delivery): boolean =>
      expiresAt !== undefined && Date.parse(expiresAt) <= this.now;
    const isWithdrawn = ({ id, campaignId }: Delivery): boolean =>
      isOfCampaign(id) && (this.ruleSet.campaigns.get(campaignId)?.status ?? 'archived') === 'archived';
    this.note(this.removeWaiting(record, isExpired), { state: 'expired', reason: REASONS.expired });
    this.note(this.removeWaiting(record, isWithdrawn), { state: 'expired', reason: REASONS.withdrawn });
    return record.waiting ?? [];
  }

  /** The actions that were waiting for the device, which go in a reply and then no longer wait. */
  collect(record: DeviceRecord): Delivery[] {
    const actions = this.waitingFor(record);
    this.removeWaiting(record, () => true);
    this.note(actions, { state: 'handed_over', channel: 'reply' });
    return actions;
  }

  /** Whether any named device has actions to collect. */
  hasWaiting(): boolean {
    return this.devices.hasWaiting || this.parked.size > 0;
  }

  park(delivery: Delivery): void {
    const record = this.device(delivery.deviceId);
    record.waiting = [...(record.waiting ?? []), delivery];
    record.changed = true;
    this.parked.add(delivery.deviceId);
    if (record.waiting.length > MOST_WAITING)
      this.note(record.waiting.splice(0, 1), { state: 'failed', reason: REASONS.crowdedOut });
  }

  endTask(): void {
    if (this.ruleSet.hasWebhooks) this.noteFixes();
    this.setOut('waiting');
    if (this.handedOut < this.run.deliveries.length)
      for (const delivery of this.takeDeliveries('waiting')) this.park(delivery);
  }

  private noteFixes(): void {
    for (const list of ['events', 'rulings'] as const) {
      const items: (LoggedEvent | LoggedRuling)[] = this.run[list];
      for (const item of items.slice(this.withFix[list]))
        item.fix = fixOf(this.run.rules, this.device(item.deviceId), item);
      this.withFix[list] = items.length;
    }
  }
}
