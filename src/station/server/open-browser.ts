import { spawn } from 'node:child_process';

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

/** Shows an address in the user's browser, with no shell between. Calls `onFailure` if there is none to be had. */
export function openBrowser(url: string, onFailure: () => void): void {
  const [program, ...options] = OPENERS[process.platform] ?? ['xdg-open'];
  spawn(program, [...options, url], { stdio: 'ignore', detached: true })
    .on('error', onFailure)
    .on('exit', (status) => status && onFailure())
    .unref();
}
