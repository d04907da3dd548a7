import type { Logger } from 'pino';
import type { Auth } from './auth/auth';
import type { Editor } from './config/edit';
import type { Bus } from './db/bus';
import type { Database } from './db/database';
import type { Feature } from './feature';
import type { Outbound } from './http/outbound';
import type { Ingest } from './ingest/ingest';
import type { KeyRing } from './keys/key-ring';
import type { Settings } from './settings';

/** What one running server is made of. Routes and jobs get everything through this. */
export interface Services {
  settings: Settings;
  /** The address that people and phones use: PUBLIC_URL, else the one listened on. */
  publicUrl: string;
  databaseUrl: string;
  log: Logger;
  db: Database;
  bus: Bus;
  auth: Auth;
  keys: KeyRing;
  editor: Editor;
  ingest: Ingest;
  outbound: Outbound;
  features: readonly Feature[];
  /** Aborted when the server begins to stop. */
  stopping: AbortSignal;
}

/** Gives each running server its own instance of something that a feature keeps in memory. */
export function perServer<Value>(create: (services: Services) => Value): (services: Services) => Value {
  const values = new WeakMap<Services, Value>();
  return (services) => {
    if (!values.has(services)) values.set(services, create(services));
    return values.get(services) as Value;
  };
}
