import { formatAgo } from '@/lib/client/format';
import type { Facts } from '@/lib/model/status';

export function nextOf({ isRunning, nextAt }: Facts<'backups' | 'exports'>, now: number): string {
  if (isRunning) return 'Being written';
  return Date.parse(nextAt) < now + 10_000 ? 'In a moment' : formatAgo(nextAt, now).replace(/^in/, 'In');
}
