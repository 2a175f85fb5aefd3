#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { exitWith, handleErrors } from './errors.js';

/** Each is a file here that exports `register`. The help lists them in this order. */
const COMMANDS = [
  'station',
  'demo',
  'link',
  'tx',
  'rx',
  'encode',
  'decode',
  'channel',
  'say',
  'train',
  'compare',
  'codec2',
  'firmware',
  'serial',
];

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

try {
  // Only the command that was named is loaded, to keep start-up short.
  const named = COMMANDS.filter((name) => name === process.argv[2]);
  for (const name of named.length ? named : COMMANDS) {
    const command: { register(program: Command): void } = await import(`./${name}.js`);
    command.register(program);
  }
  await program.parseAsync(process.argv.length > 2 ? process.argv : [...process.argv, '--help']);
} catch (error) {
  exitWith(error);
}
