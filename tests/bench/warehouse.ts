import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdir, stat } from 'node:fs/promises';
import path from 'node:path';
import { packageRoot } from '../../lib/server/platform/package-root';
import { millisecondsOf, report, whole } from './figures';
import { withMonthServer } from './month-server';

const SIZE = { events: 1_000_000, zones: 100, devices: 50_000 };
const ROWS = SIZE.events * 1.5;
const PRINT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

async function megabytesIn(dir: string) {
  const names = await readdir(dir, { recursive: true });
  const found = await Promise.all(names.map((name) => stat(path.join(dir, name))));
  return found.reduce((sum, { size }) => sum + size, 0) / 2 ** 20;
}

export const benchWarehouse = () =>
  withMonthServer(SIZE, async ({ server, app }) => {
    for (const [measure, folder, format] of [
      ['Exporting it as Parquet', 'first', 'parquet'],
      ['Again, with nothing changed', 'first', 'parquet'],
      ['Exporting it as CSV', 'second', 'csv'],
      ['Converting that to Parquet', 'second', 'parquet'],
    ]) {
      const dir = path.join(server.dataDir, folder);
      const command = [
        path.join(packageRoot, 'bin/hereabouts.js'),
        'export',
        dir,
        '--app',
        app.id,
        '--format',
        format,
      ];
      let said = '';
      const ms = await millisecondsOf(async () => {
        const child = spawn(process.execPath, ['--import', PRINT_PEAK, ...command], {
          env: { DATA_DIR: server.dataDir },
        });
        child.stderr.on('data', (text) => (said += text));
        if ((await once(child, 'close'))[0] !== 0) throw new Error(said);
      });
      const sizes = `${whole(Number(said) / 1_024)} MB of memory at most, ${whole(await megabytesIn(dir))} MB of files`;
      report(measure, `${(ms / 1_000).toFixed(1)} s, ${whole((1_000 * ROWS) / ms)} rows a second, ${sizes}`);
    }
  });
