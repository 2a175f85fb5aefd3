// Installs the npm packages that a fresh clone lacks. Plain JavaScript, because nothing can run TypeScript yet.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

export function installMissing() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  if (names.every((name) => existsSync(join(ROOT, 'node_modules', name, 'package.json')))) return;
  const npm = process.env.npm_execpath;
  if (!npm) throw new Error('packages are missing: run "npm install" first');
  console.error('Installing packages from npm.');
  // An outer npm passes its settings down, and those of "npm install --global" or "npm pack --dry-run" must not apply.
  const here = ['--prefix', ROOT, '--global=false', '--location=project', '--dry-run=false', '--include=dev'];
  const quiet = ['--json=false', '--ignore-scripts', '--no-save', '--no-audit', '--no-fund'];
  const { status } = spawnSync(process.execPath, [npm, 'install', ...here, ...quiet], { stdio: ['ignore', 2, 2] });
  if (status !== 0) throw new Error('"npm install" failed');
}
