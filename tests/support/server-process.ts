import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { packageRoot } from '../../lib/server/platform/package-root';
import { bearer, clientFor } from '../api/support/client';
import { freePort } from './free-port';
import { noPushServices } from './push/stand-in';

const COMMAND = path.join(packageRoot, 'bin/hereabouts.js');
const LONGEST_START_MS = 90_000;

/** The built product on a free port with an empty data folder, started as a person would start it. */
export async function startServerProcess(settings: Record<string, string> = {}) {
  const dataDir = await mkdtemp(path.join(tmpdir(), 'hereabouts-process-'));
  const port = settings.PORT ?? (await freePort());
  const url = `http://127.0.0.1:${port}`;
  const defaults = {
    PORT: `${port}`,
    DATA_DIR: dataDir,
    MAP_STYLE_URL: 'offline',
    WEBHOOK_ALLOW_PRIVATE: 'true',
    ...(await noPushServices()),
  };
  const env = { PATH: process.env.PATH, ...defaults, ...settings };
  let child;
  let output = '';
  const isRunning = () => child?.exitCode === null && child.signalCode === null;

  async function until(condition: () => unknown) {
    for (const deadline = Date.now() + LONGEST_START_MS; !(await condition()); await sleep(50)) {
      if (!isRunning() || Date.now() > deadline) throw new Error(`The server did not come up:\n${output}`);
    }
  }

  const server = {
    url,
    dataDir,
    pid: () => child.pid,
    output: () => output,
    async start() {
      if (isRunning()) return;
      child = spawn(process.execPath, [COMMAND, 'start'], { env });
      for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
      await until(async () => (await fetch(`${url}/healthz`).catch(() => null))?.ok);
    },
    async stop(signal = 'SIGTERM') {
      if (!isRunning()) return;
      child.kill(signal);
      await once(child, 'exit');
    },
    async restart() {
      await server.stop();
      await server.start();
    },
    /** The one-time link that a first start prints. */
    async setupLink() {
      await until(() => output.includes('/setup?token='));
      return url + output.match(/\/setup\?token=[\w-]+/g).at(-1);
    },
    /** Runs another command beside the server, and gives what it printed. */
    async command(...args: string[]) {
      return (await promisify(execFile)(process.execPath, [COMMAND, ...args], { env })).stdout;
    },
    /** A new app, with a client that holds its secret key. */
    async createApp(name = 'Test app') {
      const app = JSON.parse(await server.command('app', 'create', name, '--json'));
      return { ...app, ...clientFor(`${url}/api/v1/apps/${app.id}`, bearer(app.secretKey)) };
    },
    async remove() {
      await server.stop();
      await rm(dataDir, { recursive: true, force: true });
    },
  };
  await server.start();
  return server;
}

export const postmasterPid = (dataDir: string) =>
  parseInt(readFileSync(path.join(dataDir, 'postgres/postmaster.pid'), 'utf8'));
