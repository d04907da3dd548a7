import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';

/** Undoes quoted-printable. */
function unquote(quoted: string) {
  const bytes = quoted
    .replaceAll('=\r\n', '')
    .replace(/=([\dA-F]{2})/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  return Buffer.from(bytes, 'latin1').toString();
}

function read(raw: string) {
  const [head, body] = raw.split(/\r\n\r\n(.*)/s);
  const header = (name: string) => new RegExp(`^${name}: (.*)`, 'm').exec(head.replaceAll('\r\n ', ' '))?.[1];
  const words = header('Content-Transfer-Encoding') === 'quoted-printable' ? unquote(body) : body;
  return { raw, to: header('To'), subject: header('Subject'), text: words.replaceAll('\r\n', '\n') };
}

/** A mail server on loopback. `env` points a test server at it. */
export async function startSmtp() {
  const mails: ReturnType<typeof read>[] = [];
  /** Reply codes for the next recipients, by address. */
  const refusals = new Map<string, number>();
  const smtp = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    onRcptTo({ address }, _session, done) {
      const responseCode = refusals.get(address);
      refusals.delete(address);
      done(responseCode && Object.assign(new Error('Not now'), { responseCode }));
    },
    onData: (stream, _session, done) => text(stream).then((raw) => (mails.push(read(raw)), done())),
  });
  await once(smtp.listen(0, '127.0.0.1'), 'listening');
  return {
    mails,
    refusals,
    env: { SMTP_URL: `smtp://127.0.0.1:${smtp.server.address().port}`, MAIL_FROM: 'places@example.com' },
    stop: () => new Promise((resolve) => smtp.close(resolve)),
  };
}
