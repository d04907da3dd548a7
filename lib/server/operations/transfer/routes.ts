import * as z from 'zod';
import { FileError } from '../../../formats/file-error';
import { idSchema } from '../../../model/common';
import {
  CONFIGURATION_FORMAT,
  type Configuration,
  type TransferOptions,
  type TransferReport,
  configurationSchema,
  transferQuerySchema,
  transferReportSchema,
} from '../../../model/configuration';
import type { Editor } from '../../access/editor';
import { refuseUncallableRules } from '../../outgoing/alerts/versions';
import type { Database } from '../../platform/db/database';
import { checkStorable } from '../../platform/http/body';
import { download } from '../../platform/http/download';
import { type Call, routeNeeding } from '../../platform/http/route';
import type { Outbound } from '../../platform/outbound';
import { Problem, invalid, parseOrRefuse } from '../../platform/problem';
import { applyConfiguration } from './apply-configuration';
import { snapshotConfiguration } from './read-configuration';
import { reportOn } from './report';

interface Needs {
  db: Database;
  outbound: Outbound;
  editor: Editor;
}

const route = routeNeeding<Needs>();

function readFile(bytes: Buffer): Configuration {
  let json: { format?: unknown } | null;
  try {
    json = JSON.parse(
      new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8', { fatal: true }).decode(bytes),
    ) as typeof json;
  } catch (error) {
    const cause = (error as Error).message;
    throw new Problem(
      400,
      `This file is not complete JSON in UTF-8 (${cause}). Mend it, or export it again.`,
    );
  }
  if (json?.format !== CONFIGURATION_FORMAT)
    throw new Problem(
      400,
      'This is not a configuration exported from an app. Files of zones are imported on the Zones page.',
    );
  checkStorable(json);
  return parseOrRefuse(configurationSchema, json);
}

/** A preview is the real thing, undone, so that it cannot promise what the import would refuse. */
function transfer(
  { editor, outbound }: { editor: Editor; outbound: Outbound },
  call: Call<string, TransferOptions>,
  incoming: Configuration,
): Promise<TransferReport> {
  const { query } = call;
  refuseUncallableRules(outbound, incoming.alertRules);
  return editor.edit(call, async (edit) => {
    await edit.tx.$client.query('savepoint preview');
    await applyConfiguration(edit, incoming, query.removeMissing).catch((error: unknown) => {
      throw error instanceof FileError ? new Problem(400, error.message) : error;
    });
    const report = await reportOn(edit);
    if (query.dryRun) {
      await edit.tx.$client.query('rollback to savepoint preview');
      edit.changes.splice(0);
    }
    return report;
  });
}

const outcome = { query: transferQuerySchema, reply: transferReportSchema };

const exportAll = route(
  'GET /configuration',
  { summary: 'Download the app’s whole configuration', permission: 'app:manage', reply: 'application/json' },
  async ({ appId }, { db }) => {
    const configuration = await snapshotConfiguration(db, appId);
    return download(
      `${configuration.source?.name}.hereabouts.json`,
      'application/json',
      JSON.stringify(configuration),
    );
  },
);

const importAll = route(
  'POST /configuration/import',
  { ...outcome, summary: 'Import an exported configuration', permission: 'app:manage', body: 'file' },
  (call, { outbound, editor }) => transfer({ editor, outbound }, call, readFile(call.body)),
);

const promote = route(
  'POST /configuration/promote',
  {
    ...outcome,
    summary: 'Copy another app’s configuration, such as a sandbox’s, into this one',
    permission: 'app:promote',
    body: z.object({ fromAppId: idSchema }),
  },
  async (call, { db, outbound, editor }) => {
    const { caller, body, appId } = call;
    const canRead = caller.type === 'user' && (caller.appIds?.includes(body.fromAppId) ?? true);
    if (!canRead || body.fromAppId === appId)
      throw invalid('fromAppId', 'Choose another app that you are an admin of');
    return transfer({ editor, outbound }, call, await snapshotConfiguration(db, body.fromAppId));
  },
);

export const transferRoutes = [exportAll, importAll, promote];
