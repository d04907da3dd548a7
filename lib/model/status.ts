import * as z from 'zod';

const time = z.iso.datetime();

const verdictSchema = z.object({
  state: z.enum(['ok', 'warning', 'wrong', 'unknown']),
  problem: z.string().nullable().describe('What is amiss, or why it is unknown.'),
  advice: z.string().nullable().describe('What to do about it.'),
});
export type Verdict = z.infer<typeof verdictSchema>;

/** `facts` is null when there are none to give. */
const check = <Shape extends z.ZodRawShape>(shape: Shape) =>
  verdictSchema.extend({ facts: z.object(shape).nullable() });

const disk = check({ folder: z.string(), freeBytes: z.number(), totalBytes: z.number() });

const queue = check({
  waiting: z.int().describe('Due to be sent, or to be tried again.'),
  failing: z.int().describe('Those of them that have been tried.'),
  oldestAt: time.nullable().describe('Since when the oldest has waited.'),
  lastFailure: z.object({ appId: z.string(), detail: z.string() }).nullable(),
});

const schedule = {
  failure: z.object({ failedAt: time, reason: z.string() }).nullable().describe('Since the last good one.'),
  nextAt: time,
  isRunning: z.boolean(),
};

export const statusSchema = z.object({
  checkedAt: time,
  database: check({
    isEmbedded: z.boolean(),
    version: z.string(),
    bytes: z.number(),
    connections: z.int().describe('Of all programs that use this PostgreSQL.'),
    mostConnections: z.int(),
    isReadOnly: z.boolean(),
  }),
  databaseDisk: disk,
  backupDisk: disk.nullable().describe('Null without `BACKUP_DIR`.'),
  backups: check({
    everyHours: z.number(),
    keep: z.int(),
    last: z
      .object({
        file: z.string(),
        startedAt: time,
        bytes: z.number(),
        isHere: z.boolean().describe('Whether this server can see the file.'),
      })
      .nullable()
      .describe('The newest that was written and read back whole.'),
    ...schedule,
  }),
  exports: check({
    last: z
      .object({ folder: z.string(), format: z.string(), startedAt: time, apps: z.int(), rows: z.int() })
      .nullable()
      .describe('The newest that reached every app. `rows` counts all that their files hold.'),
    ...schedule,
  })
    .nullable()
    .describe('Null without `EXPORT_DIR`.'),
  ingest: check({
    observationsPerSecond: z.number().describe('Stored by this server, over the last minute.'),
    queued: z.int(),
    refusedRequests: z.int().describe('Answered 503 by this server in the last minute.'),
  }),
  push: queue,
  mail: queue,
  webhooks: queue,
});
export type Status = z.infer<typeof statusSchema>;

export type CheckName = Exclude<keyof Status, 'checkedAt'>;
export type QueueName = 'push' | 'mail' | 'webhooks';
export type Facts<Name extends CheckName> = NonNullable<NonNullable<Status[Name]>['facts']>;
