'use client';
import { Alert } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useApp } from '@/lib/client/app-context';
import { formatTime } from '@/lib/client/format';
import { useApiQuery } from '@/lib/client/queries';
import type { Link, LinkMail } from '@/lib/model/people';
import { ShownOnceDialog } from '../ui/shown-once-dialog';

export const MAIL_POLL_MS = 1_500;

export function describeMail({ status, problem }: LinkMail): string {
  if (status === 'sent') return 'E-mail sent';
  if (status === 'failed') return `E-mail failed: ${problem}`;
  return problem ? `E-mail queued, and will be tried again: ${problem}` : 'E-mail queued';
}

function MailStatus({ id, first }: { id: string; first: LinkMail }): ReactNode {
  const [isQueued, setQueued] = useState(true);
  const { data, isError } = useApiQuery(
    'GET /invitations/{id}',
    { appId: null, params: { id } },
    { enabled: isQueued, refetchInterval: MAIL_POLL_MS },
  );
  const mail = data?.mail ?? first;
  if (isQueued && mail.status !== 'queued') setQueued(false);
  // The link may have been used already, and its record gone with it.
  if (isError) return null;
  const color = { sent: 'green', failed: 'red', queued: mail.problem ? 'yellow' : 'gray' }[mail.status];
  return (
    <Alert color={color} role="status" style={{ overflowWrap: 'anywhere' }}>
      {describeMail(mail)}
      {mail.status === 'sent' && '. The mail server has taken it.'}
    </Alert>
  );
}

export function LinkDialog({
  link,
  label,
  onClose,
}: {
  link: Link;
  label: string;
  onClose: () => void;
}): ReactNode {
  const { id, email, mail, expiresAt, url } = link;
  const until = formatTime(expiresAt, useApp().timeZone);
  const warning = mail
    ? 'You can also pass the link on yourself, privately: whoever opens it gets the account.'
    : 'Whoever opens it gets the account, so send it privately.';
  return (
    <ShownOnceDialog
      title={mail ? `A link for ${email}` : `Send this to ${email}`}
      note={`${warning} It works once, until ${until}, and is not shown again.`}
      label={label}
      value={url}
      onClose={onClose}
    >
      {mail && <MailStatus id={id} first={mail} />}
    </ShownOnceDialog>
  );
}
