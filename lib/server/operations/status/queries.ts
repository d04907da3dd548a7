import type { Facts, QueueName } from '../../../model/status';
import { STAFF_PUSH } from '../../outgoing/alerts/staff/courier';
import { MAIL } from '../../outgoing/mail/mailer';
import { type Db, rowsOf } from '../../platform/db/database';

type DatabaseFacts = Omit<Facts<'database'>, 'isEmbedded'>;

export async function readDatabase(db: Db): Promise<DatabaseFacts> {
  const [row] = await rowsOf<DatabaseFacts>(
    db,
    `select split_part(current_setting('server_version'), ' ', 1) as version,
       pg_database_size(current_database())::float8 as bytes,
       (select sum(numbackends)::int from pg_stat_database) as connections,
       current_setting('max_connections')::int as "mostConnections",
       current_setting('transaction_read_only')::boolean as "isReadOnly"`,
  );
  if (!row) throw new Error('Expected the database to describe itself');
  return row;
}

type QueueRow = Omit<Facts<QueueName>, 'oldestAt'> & { name: string | null; oldestAt: Date };

/** A message that is held on purpose, for a later time or by a webhook that is off, is not waiting. */
export async function readQueues(db: Db): Promise<Record<QueueName, Facts<QueueName>>> {
  const rows = await rowsOf<QueueRow>(
    db,
    `select counted.*, (select json_build_object('appId', app_id::text, 'detail',
         concat_ws(': ', 'HTTP ' || (attempts -> -1 ->> 'status'), nullif(attempts -> -1 ->> 'detail', '')))
       from webhook_messages where id = tried) as "lastFailure"
     from (select case when webhook_id is not null or type = 'alert.callback' then 'webhooks' when url = $1 then 'mail'
           when starts_with(url, 'push:') or starts_with(url, $2) then 'push' end as name,
         count(*)::int as waiting, count(*) filter (where tries > 0)::int as failing,
         min(case when tries > 0 then queued_at else next_attempt_at end) as "oldestAt",
         max(id) filter (where tries > 0) as tried
       from webhook_messages where status = 'pending' and type <> 'push.receipt' and (tries > 0 or next_attempt_at <= now())
         and (webhook_id is null or webhook_id in (select id from webhooks where enabled))
       group by 1) counted`,
    [MAIL, STAFF_PUSH],
  );
  const factsOf = (name: QueueName): Facts<QueueName> => {
    const {
      waiting = 0,
      failing = 0,
      oldestAt,
      lastFailure = null,
    } = rows.find((row) => row.name === name) ?? {};
    return { waiting, failing, oldestAt: oldestAt?.toISOString() ?? null, lastFailure };
  };
  return { push: factsOf('push'), mail: factsOf('mail'), webhooks: factsOf('webhooks') };
}
