import * as z from 'zod';
import { statusSchema } from '../../../model/status';
import { routeNeeding } from '../../platform/http/route';
import { Problem } from '../../platform/problem';
import { type StatusNeeds, readStatus } from './read-status';

const route = routeNeeding<StatusNeeds>();

export const statusRoutes = [
  route(
    'GET /status',
    {
      summary: 'Check the database, disks, backups, the export, ingest and queues',
      scope: 'server',
      permission: 'server:manage',
      reply: statusSchema,
    },
    (_call, needs) => readStatus(needs),
  ),
  route(
    'POST /backups',
    {
      summary: 'Start a backup now; the status says how it went',
      scope: 'server',
      permission: 'server:manage',
      status: 202,
      reply: z.object({ folder: z.string() }),
    },
    (_call, { settings, backups }) => {
      if (!settings.backupDir || !backups)
        throw new Problem(
          409,
          'Start the server with BACKUP_DIR, so that it has somewhere to write backups.',
        );
      backups.ask();
      return { folder: settings.backupDir };
    },
  ),
  route(
    'POST /exports',
    {
      summary: 'Start the warehouse export now; the status says how it went',
      scope: 'server',
      permission: 'server:manage',
      status: 202,
      reply: z.object({ folder: z.string() }),
    },
    (_call, { settings, exports }) => {
      if (!settings.exportDir || !exports)
        throw new Problem(409, 'Start the server with EXPORT_DIR, so that it has somewhere to export to.');
      exports.ask();
      return { folder: settings.exportDir };
    },
  ),
];
