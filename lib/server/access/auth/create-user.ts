import { randomUUID } from 'node:crypto';
import type { User } from '../../../model/session';
import type { Tx } from '../../platform/db/database';
import { users } from '../../schema/auth';
import { recordChanges } from '../audit/record';
import { setPassword } from './passwords';

export async function createUser(tx: Tx, fields: Omit<User, 'id'>, password: string): Promise<User> {
  const user = { ...fields, id: randomUUID() };
  await tx.insert(users).values(user);
  await setPassword(tx, user.id, password);
  const change = { kind: 'person', id: user.id, before: null, after: user };
  await recordChanges(tx, { appId: null, caller: { type: 'user', ...user } }, [change]);
  return user;
}
