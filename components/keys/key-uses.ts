import type { KeyKind } from '@/lib/model/app';

export const KEY_USES: Record<KeyKind, string> = {
  public: 'For phones and trackers. Safe to put in an app.',
  secret: 'For your own servers. It can change anything in this app but its keys.',
  read: 'For reports and displays. It can read where devices have been.',
};
