import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from 'node:child_process';
import { compile, isStale, MAIN } from '../../scripts/compile.mjs';

if (isStale()) compile({ check: false });

export interface Run {
  status: number | null;
  stdout: string;
  /** Standard output as it came, for samples. */
  bytes: Buffer;
  stderr: string;
}

interface Surroundings {
  cwd?: string;
  /** Added to this process's environment. */
  env?: NodeJS.ProcessEnv;
}

/** Runs the built `hectovox` command to its end. */
export function hectovox(args: string[], { input, cwd, env }: Surroundings & { input?: Uint8Array } = {}): Run {
  const options = { input, cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 28, timeout: 300_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...args], options);
  return { status, stdout: stdout.toString(), bytes: stdout, stderr: stderr.toString() };
}

/** Starts the command, for tests that talk to it while it runs. */
export function startHectovox(args: string[], { cwd, env }: Surroundings = {}): ChildProcessWithoutNullStreams {
  return spawn(process.execPath, [MAIN, ...args], { cwd, env: { ...process.env, ...env } });
}

export { MAIN };
