import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { afterAll, beforeAll, inject } from 'vitest';
import { appInputSchema } from '@/lib/model/app';
import { createApp } from '@/lib/server/catalog/apps/queries';
import { readSettings } from '@/lib/server/platform/settings';
import { type RunningServer, startServer } from '@/lib/server/start';
import { noPushServices } from '../../support/push/stand-in';
import { bearer, clientFor } from './client';

export const ADMIN = { name: 'Admin', email: 'admin@example.com', password: 'a long test password' };

/** The address of a new database, which is empty unless a template is named. */
export async function createDatabase(template = 'template1') {
  const url = new URL(inject('postgresUrl'));
  const client = new pg.Client(url.href);
  url.pathname = `/test_${randomUUID().replaceAll('-', '')}`;
  await client.connect();
  await client.query(`create database ${url.pathname.slice(1)} template ${template} strategy file_copy`);
  await client.end();
  return url.href;
}

/** A real server in this process, on a database of its own unless `env` names one. */
export class TestServer {
  running: RunningServer;
  private adminCookie: Promise<string> | undefined;

  constructor(public env: Record<string, string> = {}) {}

  get url() {
    return this.running.url;
  }

  get parts() {
    return this.running.parts;
  }

  async start() {
    this.env = {
      PORT: '0',
      LOG_LEVEL: 'error',
      MAP_STYLE_URL: 'offline',
      WEBHOOK_ALLOW_PRIVATE: 'true',
      ...(await noPushServices()),
      ...this.env,
    };
    this.env.DATABASE_URL ??= await createDatabase('migrated');
    this.running = await startServer(readSettings(this.env));
    this.env.PORT = new URL(this.url).port;
    return this;
  }

  stop() {
    return this.running.stop();
  }

  /** On the same port and database. */
  async restart() {
    await this.stop();
    await this.start();
  }

  async sql(text: string, values?: unknown[]) {
    return (await this.parts.db.$client.query(text, values)).rows;
  }

  /** A new app, with a client that holds its secret key. `as` gives a client with other headers. */
  async createApp(settings = {}) {
    const app = await createApp(this.parts.db, appInputSchema.parse({ name: 'Test app', ...settings }));
    const as = (headers: Record<string, string>) => clientFor(`${this.url}/api/v1/apps/${app.id}`, headers);
    return { ...app, ...as(bearer(app.secretKey)), as };
  }

  async signIn({ email, password }) {
    const reply = await clientFor(this.url).send('POST', '/api/auth/sign-in/email', { email, password });
    if (reply.status !== 200) throw new Error(`Sign-in failed: ${JSON.stringify(reply.body)}`);
    return reply.headers
      .getSetCookie()
      .map((cookie) => cookie.split(';')[0])
      .join('; ');
  }

  /** A client for `/api/v1`, signed in as the first admin. */
  async admin() {
    this.adminCookie ??= (async () => {
      const token = this.running.setupUrl && new URL(this.running.setupUrl).searchParams.get('token');
      if (token) await clientFor(this.url).post('/api/v1/setup', { ...ADMIN, token });
      return this.signIn(ADMIN);
    })();
    return clientFor(`${this.url}/api/v1`, { cookie: await this.adminCookie });
  }
}

export type TestApp = Awaited<ReturnType<TestServer['createApp']>>;

/** One server for the tests of a file. Each test should make its own app. */
export function useServer(env: Record<string, string> = {}) {
  const server = new TestServer(env);
  beforeAll(() => server.start());
  afterAll(() => server.stop());
  return server;
}
