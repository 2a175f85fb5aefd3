import { readModelFile } from '../audio/model-files.js';
import { Models } from '../link/models.js';
import type { SharedOptions } from './options.js';

/** The shared options as the link's classes take them, with the shipped models and the operator's library. */
export async function linkSettings(options: SharedOptions) {
  const { engine, voice, carrier, lsb, narrow, interleave, callsign } = options;
  const models = new Models(readModelFile);
  const library =
    options.library === undefined
      ? undefined
      : await (await import('./library-store.js')).openLibrary(options.library, models);
  return { models, library, engine, voice, carrierHz: carrier, lsb, narrow, interleave, callsign };
}
