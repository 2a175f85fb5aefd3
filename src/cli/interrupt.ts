import { constants } from 'node:os';
import { clearProgress } from './progress.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

let listening = false;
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
      const first = process.exitCode === undefined;
      process.exitCode = 128 + constants.signals[signal];
      if (first && windDown) windDown();
      else process.exit();
    });
  }
}
