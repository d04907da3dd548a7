// The two calls that devices make all day long, without the router, which costs more than a single fix does.

import type { IncomingMessage } from 'node:http';
import { may } from '../../../model/permissions';
import { authoriseKey } from '../../access/auth/authorise';
import type { KeyRing } from '../../access/keys/key-ring';
import { hashToken } from '../../access/secrets';
import type { Caller } from '../../platform/caller';
import { clientAddress } from '../../platform/http/client-address';
import type { Observer, RequestLog } from '../../platform/http/request-log';
import type { Access } from '../../platform/http/route';
import { parseOrRefuse } from '../../platform/problem';
import type { Settings } from '../../platform/settings';
import { positionsBodySchema, takePositions } from '../ingest/take-positions';
import { type SyncNeeds, syncDevice, uploadSchema } from '../phones/sync';
import { type Claim, checkClaim, isRecalled } from '../phones/tokens';

export interface DirectNeeds extends SyncNeeds {
  settings: Pick<Settings, 'trustProxy'>;
  keyRing: KeyRing;
}

export const DIRECT_ROUTES = {
  'POST /positions': 'ingest',
  'POST /sdk/{deviceId}/sync': 'anyone',
} as const satisfies Record<string, Access>;

export interface DirectCall {
  route: keyof typeof DIRECT_ROUTES;
  /** Whether its caller is one that was let in a moment ago. It makes no query. */
  isRecalled(): boolean;
  /** Throws unless its caller may make it. */
  authorise(): Promise<unknown>;
  /** Authorises too. Takes the parsed body, and gives the reply as JSON. */
  answer(body: unknown): Promise<string>;
}

class PositionsCall implements DirectCall {
  readonly route = 'POST /positions';
  private checking: Promise<Caller> | undefined;

  constructor(
    private readonly needs: DirectNeeds,
    private readonly request: IncomingMessage,
    private readonly appId: string,
    private readonly token: string,
  ) {}

  isRecalled(): boolean {
    return this.recall() !== undefined;
  }

  /** A socket's messages share one look-up, which also keeps them in their order. */
  authorise(): Promise<Caller> {
    this.checking ??= authoriseKey(this.needs.keyRing, 'ingest', this.appId, `Bearer ${this.token}`).finally(
      () => (this.checking = undefined),
    );
    return this.checking;
  }

  async answer(body: unknown): Promise<string> {
    const { needs, appId } = this;
    const caller = (!this.checking && this.recall()) || (await this.authorise());
    const { positions } = parseOrRefuse(positionsBodySchema, body);
    const address = (): string => clientAddress(this.request, needs.settings);
    return JSON.stringify(await takePositions(needs, { appId, caller, positions, address }));
  }

  private recall(): Caller | undefined {
    const key = this.needs.keyRing.recall(this.token);
    return key?.appId === this.appId && may(key.kind, 'ingest') ? key : undefined;
  }
}

class SyncCall implements DirectCall {
  readonly route = 'POST /sdk/{deviceId}/sync';

  constructor(
    private readonly needs: DirectNeeds,
    private readonly claim: Claim,
  ) {}

  isRecalled(): boolean {
    return isRecalled(this.needs.ingest, this.claim);
  }

  authorise(): Promise<void> {
    return checkClaim(this.needs.db, this.claim);
  }

  answer(body: unknown): Promise<string> {
    return syncDevice(this.needs, this.claim, parseOrRefuse(uploadSchema, body));
  }
}

const PATH = /^\/api\/v1\/apps\/(\d+)\/(?:positions|sdk\/([^/?#]+)\/sync)$/;

function decoded(segment: string): string {
  try {
    return segment.includes('%') ? decodeURIComponent(segment) : segment;
  } catch {
    return segment;
  }
}

/** Undefined for any other path. `token` is a key or a device's token, whichever the path takes. */
export function directCall(
  needs: DirectNeeds,
  request: IncomingMessage,
  token: string,
): DirectCall | undefined {
  const match = PATH.exec(request.url ?? '');
  if (!match) return undefined;
  const [appId, device] = [match[1] as string, match[2]];
  return device === undefined
    ? new PositionsCall(needs, request, appId, token)
    : new SyncCall(needs, { appId, deviceId: decoded(device), tokenHash: hashToken(token) });
}

const BEARER = 'Bearer ';

export function bearerOf({ headers: { authorization } }: IncomingMessage): string | undefined {
  return authorization?.startsWith(BEARER) ? authorization.slice(BEARER.length) : undefined;
}

export type Observers = Record<DirectCall['route'], Observer>;

export function observersOf(requestLog: RequestLog): Observers {
  const entries = Object.entries(DIRECT_ROUTES).map(([route, access]) => [
    route,
    requestLog.observerOf(route, access),
  ]);
  return Object.fromEntries(entries) as Observers;
}
