import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** An empty folder that is removed after the suite. Call it at the top of a file or of a `describe`. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'hectovox-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
