import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { packageRoot } from '@/lib/server/platform/package-root';
import { bearer, clientFor } from '../support/client';

export function isRunning(pid: number) {
  try {
    // A container with no init keeps dead orphans as zombies.
    return process.platform === 'linux'
      ? readFileSync(`/proc/${pid}/cmdline`).length > 0
      : process.kill(pid, 0);
  } catch {
    return false;
  }
}

export function buildServer() {
  execFileSync(process.execPath, ['scripts/build.js', 'server'], { cwd: packageRoot });
}

/** Runs the real, built command for the tests of a file, and clears up after them. */
export function useCommand() {
  // Mode 700, which the account that PostgreSQL gets under root cannot enter.
  const scratch = mkdtempSync(path.join(tmpdir(), 'hereabouts-cli-'));
  const started = [];
  beforeAll(buildServer);
  afterAll(async () => {
    for (const { child } of started) child.kill('SIGTERM');
    await Promise.all(started.map(({ ended }) => ended));
    rmSync(scratch, { recursive: true, force: true });
  });

  function launch(args: string[], env: Record<string, string>) {
    const child = spawn(process.execPath, [path.join(packageRoot, 'bin/hereabouts.js'), ...args], {
      cwd: scratch,
      env: { PATH: process.env.PATH, PORT: '0', MAP_STYLE_URL: 'offline', ...env },
      // Its own process group, like a job in a terminal.
      detached: true,
    });
    const output = { stdout: '', stderr: '' };
    child.stdout.on('data', (text) => (output.stdout += text));
    child.stderr.on('data', (text) => (output.stderr += text));
    const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
    const signalGroup = (signal: string) => (process.kill(-child.pid, signal), ended);
    started.push({ child, ended });
    return { child, output, ended, signalGroup };
  }

  const run = (args: string[], env = {}) => launch(args, env).ended;

  async function start(env: Record<string, string>) {
    const server = launch(['start'], env);
    await expect.poll(() => server.output.stdout + server.output.stderr).toContain('is running at');
    return { ...server, url: /http:\S+/.exec(server.output.stdout)[0] };
  }

  /** Creates an app, and returns a function from a server's address to a client for it. */
  async function createApp(env: Record<string, string>) {
    const { id, secretKey } = JSON.parse((await run(['app', 'create', 'Shops', '--json'], env)).stdout);
    return (url: string) => clientFor(`${url}/api/v1/apps/${id}`, bearer(secretKey));
  }

  return { scratch, launch, run, start, createApp };
}
