/** Work that ends sooner than this never shows a bar. */
const PATIENCE_MS = 500;
const REDRAW_MS = 100;
const BAR_CELLS = 24;

let showing = false;

/** A progress bar on standard error. It is drawn only on a terminal, and only once the work has proved long. */
export class Progress {
  private readonly startMs = performance.now();
  private nextDrawMs = this.startMs + PATIENCE_MS;

  /** `total` is in any unit, the same as `update` gets. */
  constructor(
    private readonly label: string,
    private readonly total: number,
  ) {}

  update(done: number): void {
    const nowMs = performance.now();
    if (!process.stderr.isTTY || nowMs < this.nextDrawMs || done <= 0) return;
    this.nextDrawMs = nowMs + REDRAW_MS;
    showing = true;
    const line = progressLine(this.label, done / this.total, (nowMs - this.startMs) / 1000);
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  }

  finish(): void {
    clearProgress();
  }
}

/** Wipes the bar, so that a message can take its line. */
export function clearProgress(): void {
  if (showing) process.stderr.write('\r\x1b[K');
  showing = false;
}

export function progressLine(label: string, share: number, elapsedSeconds: number): string {
  const done = Math.min(1, share);
  const bar = '#'.repeat(Math.round(done * BAR_CELLS)).padEnd(BAR_CELLS, '-');
  const percent = String(Math.floor(100 * done)).padStart(3);
  return `${label} [${bar}] ${percent}%  ${clockTime((elapsedSeconds * (1 - done)) / done)} left`;
}

/** Minutes and seconds, as 12:07. */
export function clockTime(seconds: number): string {
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`;
}
