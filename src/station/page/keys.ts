import { computed, signal } from '@preact/signals';
import { TalkKey } from '../keying/talk-key.js';
import { live } from './live-link.js';
import { hint } from './notices.js';
import { settings, view } from './preferences.js';
import { recorder } from './recorder.js';
import { discardUnsent, recordNote } from './sending.js';
import { headset } from './sound/headset.js';
import { recordTake } from './training.js';
import { keyer, keying, mayStart } from './transmit.js';

// The two keys that are held while speaking, and what they do in each view.

/** A key that first opens the microphone. That may take a question to the operator, who may let go meanwhile. */
function microphoneKey(latched: () => boolean, start: () => boolean, finish: () => void) {
  const on = signal(false);
  let presses = 0;
  const key: TalkKey = new TalkKey({
    latched,
    async onChange(down) {
      const press = ++presses;
      on.value = down;
      if (!down) return finish();
      if (!live.ready.value) {
        hint('One moment: the models are still loading.');
        return key.drop();
      }
      const listening = headset.listening.value || (await headset.listen());
      if (press === presses && !(listening && start())) key.drop();
    },
  });
  return Object.assign(key, { isOn: on });
}

export type MicrophoneKey = ReturnType<typeof microphoneKey>;

export const talkKey: MicrophoneKey = microphoneKey(
  () => settings.value.latch && view.value !== 'train',
  () => {
    if (view.value === 'train') return recordTake();
    if (recorder.sinceMs.value !== undefined || !mayStart()) return false;
    keyer.press();
    return true;
  },
  () => {
    keyer.release();
    if (view.value === 'train') recorder.finish();
  },
);

export const noteKey: MicrophoneKey = microphoneKey(
  () => settings.value.latch,
  recordNote,
  () => recorder.finish(),
);

export function loseHolders(): void {
  talkKey.loseHolders();
  noteKey.loseHolders();
}

export function stopEverything(): void {
  keyer.stop();
  recorder.cancel();
  talkKey.drop();
  noteKey.drop();
  discardUnsent();
  headset.stop();
}

// When a time-out or a fault has ended the over, the latch must let go too.
keying.subscribe(() => keyer.held || recorder.sinceMs.peek() !== undefined || talkKey.drop());
recorder.sinceMs.subscribe((sinceMs) => {
  if (sinceMs !== undefined) return;
  noteKey.drop();
  if (!keyer.held) talkKey.drop();
});
// No release will come for a key that only the latch was holding.
computed(() => settings.value.latch).subscribe((latched) => latched || loseHolders());
view.subscribe(() => {
  recorder.cancel();
  talkKey.drop();
  noteKey.drop();
});
