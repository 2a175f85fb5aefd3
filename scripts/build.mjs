// Builds dist/, after installing what that needs. With --if-stale it builds only when a source has changed.
import { compile, isStale } from './compile.mjs';
import { installMissing } from './install.mjs';

const ifStale = process.argv.includes('--if-stale');

try {
  installMissing();
  if ((!ifStale || isStale()) && !compile({ check: !ifStale })) throw new Error('it failed; the errors are above');
} catch (error) {
  console.error(`build: ${error.message}`);
  process.exitCode = 1;
}
