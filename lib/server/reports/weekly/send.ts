import type { Logger } from 'pino';
import type { App } from '../../../model/app';
import { MINUTE_MS } from '../../../model/time';
import { listApps } from '../../catalog/apps/queries';
import { type Mailer, mailMessage } from '../../outgoing/mail/mailer';
import { enqueue } from '../../outgoing/outbox/enqueue';
import { type Database, rowsOf, transaction } from '../../platform/db/database';
import { type Stop, repeat } from '../../platform/jobs';
import { logFailure } from '../../platform/log';
import { compareCampaigns } from '../insights/comparison';
import { weeklyLetter } from './letter';
import { dueWeek } from './week';

interface Needs {
  db: Database;
  log: Logger;
  publicUrl: string;
}

/** Marking the week as settled and queueing its e-mails commit together, so any number of servers queue each once. */
function queueFor({ db, publicUrl }: Needs, app: App, now: number): Promise<void> {
  const period = dueWeek(app.timeZone, now);
  const { from, to } = period.described;
  return transaction(db, async (tx) => {
    const owed = await rowsOf<{ email: string; mayRead: boolean }>(
      tx,
      `update report_subscriptions set settled_to = $2 from users
       where app_id = $1 and settled_to < $2 and users.id = user_id
       returning email, app_ids is null or app_id = any(app_ids) as "mayRead"`,
      [app.id, to],
    );
    const readers = owed.filter(({ mayRead }) => mayRead);
    if (readers.length === 0 || app.archived) return;
    const letter = await weeklyLetter({
      appName: app.name,
      week: await compareCampaigns(tx, app.id, period),
      weekBefore: await compareCampaigns(tx, app.id, period.previous(now)),
      url: `${publicUrl}/insights?${new URLSearchParams({ app: app.id, tab: 'campaigns', from, to })}`,
    });
    await enqueue(
      tx,
      app.id,
      readers.map(({ email }) => mailMessage({ ...letter, to: email })),
    );
  });
}

/** Queues what is owed at the time `now`. After weeks with no server running, that is the latest week alone. */
export async function queueWeeklyReports(needs: Needs, now = Date.now()): Promise<void> {
  const { db, log } = needs;
  const wanted = await rowsOf<{ id: string; settledTo: string }>(
    db,
    'select app_id as id, min(settled_to)::text as "settledTo" from report_subscriptions group by 1',
    [],
  );
  if (wanted.length === 0) return;
  const settled = new Map(wanted.map(({ id, settledTo }) => [id, settledTo]));
  for (const app of await listApps(db, [...settled.keys()])) {
    if (dueWeek(app.timeZone, now).described.to <= (settled.get(app.id) ?? '')) continue;
    await queueFor(needs, app, now).catch((err: unknown) =>
      logFailure(log, { err, appId: app.id }, 'A weekly report failed, and will be tried again'),
    );
  }
}

/** A server that cannot send e-mail leaves the week owed, for one that can. */
export function startWeeklyReports({ mailer, ...needs }: Needs & { mailer: Mailer }): Stop {
  if (!mailer.isSetUp) return () => undefined;
  return repeat(needs.log, 'weekly reports', MINUTE_MS, () => queueWeeklyReports(needs)).stop;
}
