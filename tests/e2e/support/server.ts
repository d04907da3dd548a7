import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect } from '@playwright/test';

const COMMAND = path.join(import.meta.dirname, '../../../bin/hereabouts.js');

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** The built product on a free port with an empty data folder, started as a person would start it. */
export async function startServer(settings = {}) {
  const dataDir = await mkdtemp(path.join(tmpdir(), 'hereabouts-e2e-'));
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const env = {
    PATH: process.env.PATH,
    PORT: `${port}`,
    DATA_DIR: dataDir,
    MAP_STYLE_URL: 'offline',
    WEBHOOK_ALLOW_PRIVATE: 'true',
    ...settings,
  };
  let child;
  let output = '';
  const isRunning = () => child?.exitCode === null && child.signalCode === null;

  const server = {
    url,
    dataDir,
    async start() {
      if (isRunning()) return;
      child = spawn(process.execPath, [COMMAND, 'start'], { env });
      for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
      const isReady = async () => {
        if (!isRunning()) throw new Error(`The server stopped:\n${output}`);
        return (await fetch(`${url}/healthz`).catch(() => null))?.ok;
      };
      await expect.poll(isReady, { timeout: 90_000, intervals: [100] }).toBe(true);
    },
    async stop() {
      if (!isRunning()) return;
      child.kill('SIGTERM');
      await once(child, 'exit');
    },
    async restart() {
      await server.stop();
      await server.start();
    },
    /** The one-time link that a first start prints. */
    async setupLink() {
      await expect.poll(() => output).toContain('/setup?token=');
      return url + output.match(/\/setup\?token=[\w-]+/g).at(-1);
    },
    async remove() {
      await server.stop();
      await rm(dataDir, { recursive: true, force: true });
    },
  };
  await server.start();
  return server;
}
