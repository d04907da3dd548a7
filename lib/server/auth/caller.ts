import type { KeyKind } from '../../model/app';
import type { User } from '../../model/session';

export interface KeyHolder {
  type: 'key';
  id: string;
  name: string;
  appId: string;
  kind: KeyKind;
}

/** Who is behind a request. `anyone` is all that a route that needs no credentials is told; `system` is the server itself. */
export type Caller = ({ type: 'user' } & User) | KeyHolder | { type: 'anyone' } | { type: 'system' };

export const SYSTEM: Caller = { type: 'system' };
