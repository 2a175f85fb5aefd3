import { fileURLToPath } from 'node:url';
import { readBytes } from './files.js';

/** The folder of models that the package ships. */
export const MODELS_FOLDER = new URL('../../models/', import.meta.url);

/** A file of that folder. */
export function readModelFile(name: string): Uint8Array {
  return readBytes(fileURLToPath(new URL(name, MODELS_FOLDER)));
}
