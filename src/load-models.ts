import { MODEL_FILES, type ModelFileName, Models } from './link/models.js';

/** Written out in full, because that is the form in which bundlers find files to copy. */
const shipped = (): Record<ModelFileName, URL> => ({
  'matcher.hvm': new URL('../models/matcher.hvm', import.meta.url),
  'ngram.hvm': new URL('../models/ngram.hvm', import.meta.url),
  'voices.hvm': new URL('../models/voices.hvm', import.meta.url),
  'templates.hvm': new URL('../models/templates.hvm', import.meta.url),
  'clips.hvm': new URL('../models/clips.hvm', import.meta.url),
});

/**
 * Loads the models that the package ships, from disk in Node and by `fetch` elsewhere. If a bundler does not copy
 * them, put the package's `models/` where it can be reached, and give the URL of that folder.
 */
export async function loadModels(folder?: URL): Promise<Models> {
  const base = folder && new URL(folder.href.replace(/\/?$/, '/'));
  const files = await Promise.all(MODEL_FILES.map((name) => read(base ? new URL(name, base) : shipped()[name])));
  return new Models((name) => files[MODEL_FILES.indexOf(name)]);
}

async function read(url: URL): Promise<Uint8Array> {
  // Not an import, which a bundler would try to follow.
  const fs = globalThis.process?.getBuiltinModule?.('node:fs/promises');
  if (fs && url.protocol === 'file:') return new Uint8Array(await fs.readFile(url));
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url}: the server answered ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}
