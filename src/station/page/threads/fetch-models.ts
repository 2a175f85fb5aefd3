import { MODEL_FILES, Models } from '../../../link/models.js';

export async function fetchModels(): Promise<Models> {
  const files = await Promise.all(
    MODEL_FILES.map(async (name) => {
      const response = await fetch(`/models/${name}`).catch(() => undefined);
      if (!response?.ok) throw new Error(`cannot load ${name}; is "hectovox station" still running?`);
      return new Uint8Array(await response.arrayBuffer());
    }),
  );
  return new Models((name) => files[MODEL_FILES.indexOf(name)]);
}
