// Compiles src/ to dist/ with tsc. Files are swapped in one by one, so that a running program never finds half of one.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from './install.mjs';

const DIST = join(ROOT, 'dist');
export const MAIN = join(DIST, 'cli', 'main.js');

/** The files below a folder, relative to it. */
export function filesIn(folder) {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  return names.filter((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.isFile());
}

/** Whether `product` is missing, or older than anything that it is made from. */
export function isStale(product) {
  const changedMs = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = ['package.json', 'tsconfig.json', 'tsconfig.build.json', 'src'];
  sources.push(...readdirSync(join(ROOT, 'src'), { recursive: true }).map((name) => join('src', name)));
  const builtMs = changedMs(product);
  return sources.some((source) => changedMs(join(ROOT, source)) > builtMs);
}

/** Without `check`, type errors are not looked for, which is several times quicker. */
export function compile({ check }) {
  mkdirSync(DIST, { recursive: true });
  const cache = join(ROOT, 'node_modules', '.cache');
  mkdirSync(cache, { recursive: true });
  const staging = mkdtempSync(join(cache, 'dist-'));
  try {
    const tsc = join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
    const options = ['--project', 'tsconfig.build.json', '--outDir', staging, ...(check ? [] : ['--noCheck'])];
    const { status } = spawnSync(process.execPath, [tsc, ...options], { cwd: ROOT, stdio: ['ignore', 2, 2] });
    if (check && status !== 0) throw new Error('tsc found errors');
    chmodSync(join(staging, 'cli', 'main.js'), 0o755);
    const made = filesIn(staging);
    for (const name of made) {
      mkdirSync(dirname(join(DIST, name)), { recursive: true });
      renameSync(join(staging, name), join(DIST, name));
    }
    // Only tsc's own leftovers go: they come in pairs, which the page's files do not.
    for (const types of filesIn(DIST).filter((name) => name.endsWith('.d.ts') && !made.includes(name))) {
      for (const name of [types, types.replace(/d\.ts$/, 'js')]) rmSync(join(DIST, name), { force: true });
    }
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}
