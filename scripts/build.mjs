// Builds dist/, after installing what that needs. With --if-stale it builds only when a source has changed.
import { compile, isStale, MAIN } from './compile.mjs';
import { installMissing } from './install.mjs';

const ifStale = process.argv.includes('--if-stale');

try {
  installMissing();
  if (!ifStale || isStale(MAIN)) compile({ check: !ifStale });
} catch (error) {
  console.error(`build: ${error.message}`);
  process.exitCode = 1;
}
