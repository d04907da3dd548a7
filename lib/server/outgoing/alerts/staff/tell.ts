import type { App } from '../../../../model/app';
import { type Tx, rowsOf } from '../../../platform/db/database';
import { type Outgoing, enqueue } from '../../outbox/enqueue';
import type { RaisedAlert } from '../core/spells';
import type { Watcher } from '../core/watcher';
import { wordAlert } from '../core/wording';
import { type Browser, findBrowsers } from './browsers';
import { chooseRepeats, chooseStarts, notePushed } from './choose';
import { staffPush } from './courier';
import { type Letterhead, mailsFor } from './mail';
import { type Bundle, type Told, deviceOf, wordPush } from './wording';

interface News {
  /** Already stored, so that each has its id. */
  begun: RaisedAlert[];
  raised: RaisedAlert[];
  /** The silence of those from a stale count. */
  stale: Map<RaisedAlert, number>;
}

const isShown = ({ rule }: RaisedAlert): boolean => rule.source.event?.type !== 'post_to_callback_url';

async function unacknowledged(tx: Tx, repeats: RaisedAlert[]): Promise<RaisedAlert[]> {
  if (repeats.length === 0) return [];
  const rows = await rowsOf<{ id: string | null }>(
    tx,
    'select id from incidents where id = any($1::bigint[]) and acknowledged_at is null',
    [repeats.map(({ spell }) => spell.id)],
  );
  const waiting = new Set(rows.map(({ id }) => id));
  return repeats.filter(({ spell }) => waiting.has(spell.id));
}

function pushesFor({ id, mayFollowDevices }: Browser, incidents: Told[], app: App): Outgoing[] {
  const [first, ...others] = incidents.filter(({ deviceId }) => mayFollowDevices || deviceId === null);
  if (!first) return [];
  const bundle: Bundle = [first, ...others];
  const isAboutDevices = bundle.some(({ deviceId }) => deviceId !== null);
  return [{ ...staffPush(id, wordPush(bundle, app), isAboutDevices), deviceId: deviceOf(bundle) }];
}

/** Queues e-mail and pushes for the incidents that began, and renews the pushes of those whose alert repeated. */
export async function tellStaff(
  tx: Tx,
  letterhead: Letterhead,
  { scene, latches }: Watcher,
  { begun, raised, stale }: News,
): Promise<void> {
  const { app, sendsMail } = letterhead;
  const toTold = (alert: RaisedAlert): Told => ({
    ...wordAlert(alert, stale.get(alert)),
    id: String(alert.spell.id),
    place: scene.nameOf(alert.spell.zoneId, alert.rule.about),
    deviceId: alert.spell.deviceId,
    stale: stale.has(alert),
    time: alert.time,
  });
  const starts = chooseStarts(begun, latches);
  const mailed = sendsMail ? starts.filter(({ rule }) => rule.recipients.first.length > 0) : [];
  const messages = mailsFor(
    mailed.map((start) => [toTold(start), start.rule.recipients.first]),
    letterhead,
  );
  const browsers = await findBrowsers(tx, app.id);
  if (browsers.length > 0) {
    const repeats = await unacknowledged(tx, chooseRepeats(raised.filter(isShown), begun, latches));
    const pushed = [...starts.filter(isShown), ...repeats];
    notePushed(pushed, latches);
    const incidents = pushed.map(toTold);
    messages.push(...browsers.flatMap((browser) => pushesFor(browser, incidents, app)));
  }
  await enqueue(tx, app.id, messages);
}
