import { computed } from '@preact/signals';
import { live } from '../live-link.js';
import { heardCallsign, squelchOpen } from '../readings.js';
import { recorder } from '../recorder.js';
import { obstacle, onRadio, rigStuck } from '../rig-control.js';
import { headset } from '../sound/headset.js';
import { keying, transmitting } from '../transmit.js';

/** `air` is kept for a real transmitter that is keyed, so that red never means anything else. */
type Tone = 'idle' | 'wait' | 'receive' | 'practice' | 'air';

const JOBS = {
  speech: 'Speech',
  text: 'Typed speech',
  file: 'A file',
  note: 'Voice note',
  tune: 'Tuning carrier',
  morse: 'Call sign in Morse',
};

/** What the station is doing, in a word and a line. */
export const status = computed((): { tone: Tone; word: string; detail: string } => {
  const { phase, job, talking } = keying.value;
  const detail = job?.kind === 'speech' && !talking ? 'Finishing the over' : JOBS[job?.kind ?? 'speech'];
  if (rigStuck.value) return { tone: 'air', word: 'Check the rig', detail: 'It may still be keyed' };
  if (transmitting.value && onRadio.value) return { tone: 'air', word: 'Transmitting', detail };
  if (phase !== 'idle' && !onRadio.value)
    return { tone: 'practice', word: 'Sending', detail: `${detail}, not on the air` };
  if (phase !== 'idle')
    return { tone: 'wait', word: phase === 'keying' ? 'Keying' : 'Unkeying', detail: 'Waiting for the rig' };
  if (recorder.sinceMs.value !== undefined) return { tone: 'practice', word: 'Recording', detail: 'Not on the air' };
  if (!live.ready.value) return { tone: 'wait', word: 'Loading', detail: 'Reading the models' };
  if (!headset.running.value) return { tone: 'idle', word: 'Standby', detail: 'Press a key or click to start' };
  if (squelchOpen.value)
    return { tone: 'receive', word: 'Receiving', detail: heardCallsign.value || 'A Hectovox signal' };
  if (obstacle.value) return { tone: 'idle', word: 'Listening', detail: 'Not ready to send' };
  return { tone: 'idle', word: 'Listening', detail: onRadio.value ? 'Ready to send' : 'On a simulated band' };
});
