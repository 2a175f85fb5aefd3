import { computed, effect, signal, untracked } from '@preact/signals';
import { Alarm, realClock } from '../clock.js';
import { Keyer, type KeyerPorts } from '../keying/keyer.js';
import { WATCHDOG_MS } from '../limits.js';
import { live } from './live-link.js';
import { complain, dismiss, hint, notice } from './notices.js';
import { settings } from './preferences.js';
import { squelchOpen } from './readings.js';
import { recorder } from './recorder.js';
import { keyedByRigctld, lsb, obstacle, onRadio, rig } from './rig-control.js';
import { server } from './server-link.js';
import { headset } from './sound/headset.js';
import { radio } from './sound/radio.js';

// Joins the keyer to the live worker, the rig and the sound cards.

const NOTICES = {
  tap: { beeps: 0, text: 'Hold the key down for as long as you speak.' },
  ending: { beeps: 2, text: 'This over ends in 15 seconds.' },
  'time-out': { beeps: 4, text: 'The over reached its three-minute limit. Press the key again to go on.' },
};

const byVox = computed(() => onRadio.value && !keyedByRigctld.value);
let plays = 0;
let onPlayed = () => {};

const sender: KeyerPorts['sender'] = {
  begin: (job) => live.order({ type: 'begin', job }),
  finish: () => live.order({ type: 'finish' }),
  abort: () => live.order({ type: 'abort' }),
  async play() {
    live.order({ type: 'play', id: ++plays });
    await new Promise<void>((resolve) => (onPlayed = resolve));
    await radio.drained();
  },
};

export const keyer = new Keyer(realClock, {
  rig,
  sender,
  settings() {
    const { leadMs, tailMs, identify, callsign } = settings.value;
    if (!onRadio.value) return { leadMs: 0, tailMs: 0, identify: false };
    // VOX needs sound to wake it, so its lead is more preamble in place of a wait.
    return { leadMs: byVox.value ? 0 : leadMs, tailMs, identify: identify && callsign !== '' };
  },
  // Morse would cut a recording short, so it waits for that as for another station.
  bandBusy: () => squelchOpen.value || recorder.sinceMs.value !== undefined,
  onState: (state) => (keying.value = state),
  onNotice(name) {
    headset.beep(NOTICES[name].beeps);
    hint(NOTICES[name].text);
  },
  onFault(reason) {
    headset.beep(1);
    complain(reason);
  },
});

export const keying = signal(keyer.state);
export const busy = computed(() => keying.value.phase !== 'idle');
/** The rig has confirmed that it transmits, or in practice the signal is going out. */
export const transmitting = computed(() => ['lead', 'sending', 'tail'].includes(keying.value.phase));

/** Says whether an over can start, and if not, tells the operator why. */
export function mayStart(): boolean {
  if (!live.ready.value) hint('One moment: the models are still loading.');
  else if (obstacle.value) complain(obstacle.value);
  return live.ready.value && !obstacle.value;
}

effect(() => {
  const extraPreambleMs = byVox.value ? settings.value.leadMs : 0;
  live.order({ type: 'settings', settings: { ...settings.value, lsb: lsb.value, extraPreambleMs } });
});

const stall = new Alarm(realClock);
// Practice keys nothing, so there a stalled computer may simply catch up.
const watchSound = () => stall.set(WATCHDOG_MS, () => onRadio.value && keyer.fail('the sound card stopped'));

effect(() => {
  live.order({ type: 'keyed', keyed: busy.value });
  if (!busy.value) return stall.clear();
  untracked(() => {
    headset.stop();
    if (notice.value?.fault) dismiss();
    watchSound();
  });
});

// Heartbeats ride on the worker's readings. They thus prove that sound, worker and page are all alive, and they go on
// in a hidden tab, where timers are slowed.
live.on('readings', () => {
  if (!busy.value) return;
  watchSound();
  server.heartbeat();
  live.order({ type: 'alive' });
});
live.on('played', ({ id }) => id === plays && onPlayed());
for (const type of ['fault', 'broken'] as const) {
  live.on(type, ({ reason }) => (busy.value ? keyer.fail(reason) : complain(reason)));
}

obstacle.subscribe((reason) => reason && keyer.fail(reason));
onRadio.subscribe(() => keyer.stop());
server.onDropped = (reason) => keyer.fail(reason);
radio.onLost = (reason) => keyer.fail(reason);
headset.onLost = (reason) => keyer.fail(reason);
addEventListener('pagehide', () => keyer.stop());
