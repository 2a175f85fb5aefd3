#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { exitWith, handleErrors } from './errors.js';
import { calmOptimiser } from './optimiser.js';

/** The help lists them in this order. */
const COMMANDS: Record<string, () => Promise<{ register(program: Command): void }>> = {
  station: () => import('./station.js'),
  demo: () => import('./demo.js'),
  link: () => import('./link.js'),
  tx: () => import('./tx.js'),
  rx: () => import('./rx.js'),
  encode: () => import('./encode.js'),
  decode: () => import('./decode.js'),
  channel: () => import('./channel.js'),
  say: () => import('./say.js'),
  train: () => import('./train.js'),
  compare: () => import('./compare.js'),
  codec2: () => import('./codec2.js'),
  firmware: () => import('./firmware.js'),
  serial: () => import('./serial.js'),
};

const { version, description } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
const program = new Command('hectovox')
  .description(description)
  .version(version)
  .addHelpText(
    'after',
    `
Examples:
  hectovox demo
  hectovox link speech.flac heard.wav --snr -8 --offset 40
  hectovox tx --help`,
  );
handleErrors(program);

async function run(argv: string[]): Promise<void> {
  // Only the command that was named is loaded, to keep start-up short.
  const names = Object.hasOwn(COMMANDS, argv[2]) ? [argv[2]] : Object.keys(COMMANDS);
  for (const name of names) (await COMMANDS[name]()).register(program);
  calmOptimiser();
  await program.parseAsync(argv.length > 2 ? argv : [...argv, '--help']);
}

run(process.argv).catch(exitWith);
