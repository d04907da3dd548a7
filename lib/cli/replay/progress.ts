const WIDTH = 30;
const REDRAW_MS = 100;

/** A bar on a terminal, and a line for each tenth anywhere else. It writes to stderr, to leave stdout to the result. */
export class Progress {
  private drawnAt = 0;
  private tenthsShown = 0;

  constructor(private readonly total: number) {}

  show(done: number): void {
    const share = done / this.total;
    const filled = Math.floor(share * WIDTH);
    const count = `${done.toLocaleString('en')} of ${this.total.toLocaleString('en')}`;
    const line = `${'█'.repeat(filled)}${'░'.repeat(WIDTH - filled)} ${Math.floor(share * 100)}%  ${count}`;
    if (!process.stderr.isTTY) {
      if (Math.floor(share * 10) > this.tenthsShown) console.error(line);
      this.tenthsShown = Math.floor(share * 10);
    } else if (done === this.total || Date.now() - this.drawnAt >= REDRAW_MS) {
      process.stderr.write(`\r\x1b[K${line}${done === this.total ? '\n' : ''}`);
      this.drawnAt = Date.now();
    }
  }

  /** Prints a message without leaving half a bar in front of it. */
  interrupt(message = ''): void {
    process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${message && `${message}\n`}`);
  }
}
