import { randomUUID } from 'node:crypto';
import { hashPassword } from 'better-auth/crypto';
import type { User } from '../../model/session';
import type { Tx } from '../db/database';
import { accounts, users } from './tables';

export async function createUser(tx: Tx, fields: Omit<User, 'id'>, password: string): Promise<User> {
  const user = { ...fields, id: randomUUID() };
  await tx.insert(users).values(user);
  await tx.insert(accounts).values({
    id: randomUUID(),
    userId: user.id,
    accountId: user.id,
    providerId: 'credential',
    password: await hashPassword(password),
  });
  return user;
}
