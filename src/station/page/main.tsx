import { effect } from '@preact/signals';
import { render } from 'preact';
import { listenToKeyboard } from './keyboard.js';
import { settings } from './preferences.js';
import { App } from './views/app.js';
import { status } from './views/status.js';

effect(() => {
  document.documentElement.dataset.theme = settings.value.theme;
  document.documentElement.dataset.tone = status.value.tone;
  document.title = status.value.tone === 'air' ? '● Transmitting · Hectovox' : 'Hectovox';
});
listenToKeyboard();
render(<App />, document.body);
