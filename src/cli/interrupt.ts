import { constants } from 'node:os';
import { clearProgress } from './progress.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Under npx one Ctrl-C can come twice: from the terminal, and passed on by npm. */
const ECHO_MS = 1000;

let listening = false;
let firstMs: number | undefined;
let windDown: (() => void) | undefined;

/**
 * From now on Ctrl-C exits in order, which removes unfinished outputs. Given `finish`, the first Ctrl-C calls that
 * instead, so that live work can end its input and keep what it has. The work must let the event loop turn.
 */
export function handleInterrupt(finish?: () => void): void {
  windDown ??= finish;
  if (listening) return;
  listening = true;
  for (const signal of SIGNALS) {
    process.on(signal, () => {
      clearProgress();
      process.exitCode = 128 + constants.signals[signal];
      if (windDown && firstMs === undefined) {
        firstMs = performance.now();
        windDown();
      } else if (firstMs === undefined || performance.now() - firstMs > ECHO_MS) {
        process.exit();
      }
    });
  }
}
