import type { IncomingMessage } from 'node:http';
import { requestTallies } from '../metrics/tallies';
import type { Services } from '../services';
import { clientAddress } from './client-address';
import type { Access } from './route';

/** `startedAt` is from `performance.now()`. */
export type Observer = (incoming: IncomingMessage, status: number, startedAt: number) => void;

/**
 * Counts and logs one route's requests. Only the route's pattern is ever written, never the path or the query,
 * which may hold a key, a token or a device's id.
 */
export function observerOf(services: Services, route: string, access: Access): Observer {
  const { log, settings } = services;
  const tally = requestTallies(services).of(route);
  const isForDevices = access === 'ingest' || access === 'anyone';
  const quietLevel = route.startsWith('GET') ? 'debug' : 'info';
  return (incoming, status, startedAt) => {
    const ms = performance.now() - startedAt;
    tally.add(status, ms);
    if (isForDevices && status < 400) return;
    const level = status < 400 ? quietLevel : 'info';
    if (!log.isLevelEnabled(level)) return;
    const appId = /^\/api\/v1\/apps\/(\d+)/.exec(incoming.url ?? '')?.[1];
    const address = clientAddress(incoming, settings);
    log[level]({ route, status, ms: Math.round(ms), appId, address }, 'Request');
  };
}
