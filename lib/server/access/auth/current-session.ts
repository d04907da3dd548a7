import type { HttpContext } from '../../platform/http/route';
import { Problem } from '../../platform/problem';
import type { Auth } from './auth';

export async function currentSession(auth: Auth, http: HttpContext): Promise<{ id: string; userId: string }> {
  const session = await auth.sessionOf(http);
  if (!session) throw new Problem(401, 'Sign in again.');
  return session;
}
