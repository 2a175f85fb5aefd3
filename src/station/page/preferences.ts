import { signal } from '@preact/signals';
import { changedSettings, formatSettings, parseSettings, type Settings } from '../settings.js';

const KEY = 'hectovox-settings';

/** This tab's settings. They start from those last stored, and are then its own. */
export const settings = signal<Settings>({
  ...parseSettings(localStorage.getItem(KEY)),
  // Only a reload stays on the radio.
  mode: sessionStorage.getItem('mode') === 'radio' ? 'radio' : 'practice',
});
settings.subscribe(({ mode }) => sessionStorage.setItem('mode', mode));

export function change(changes: Partial<Settings>): void {
  settings.value = changedSettings(settings.peek(), changes);
  // Only what changed is stored, so that one tab does not undo another's choices.
  localStorage.setItem(KEY, formatSettings(changedSettings(parseSettings(localStorage.getItem(KEY)), changes)));
}

export const view = signal<'operate' | 'train' | 'setup'>(
  (['train', 'setup'] as const).find((name) => name === sessionStorage.getItem('view')) ?? 'operate',
);
view.subscribe((name) => sessionStorage.setItem('view', name));
