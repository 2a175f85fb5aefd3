import type { VoiceProfile } from '../../link/models.js';
import type { Pace } from '../../phoneme/careful/careful-recogniser.js';
import type { PhonemeSymbol } from '../../phoneme/inventory.js';
import type { OverReport, SentReport } from '../../varicode/over/report.js';
import type { VoiceDescription } from '../../voice/description.js';
import type { StationVoices } from '../../voice/memory.js';
import type { Job } from '../keying/job.js';
import type { Settings } from '../settings.js';
import type { Conversation } from './other-stations.js';

// What the page, the live worker and the sound threads say to each other.

/** Each is an input and an output on one clock. */
export type DeviceName = 'headset' | 'radio';

/**
 * To a sound thread. A stream of `sound` closes with `end`, which is answered when it has all been played. `answer`
 * returns an input's `at`, its time in samples, which shows how promptly the worker runs.
 */
export type SoundCommand =
  | { type: 'sound'; samples: Float32Array }
  | { type: 'end'; id: number }
  | { type: 'silence' }
  | { type: 'crowded'; crowded: boolean }
  | { type: 'answer'; at: number };
export type SoundEvent =
  { type: 'input'; samples: Float32Array; at?: number } | { type: 'played'; id: number } | { type: 'dropout' };

/** Between tabs in practice. An over ends with a message that has no signal. */
export interface BandMessage {
  from: string;
  signal?: Float32Array;
}

export type LiveSettings = Settings & {
  /** Added to the preamble, for VOX to lose. */
  extraPreambleMs: number;
};

export type LiveCommand =
  | { type: 'settings'; settings: LiveSettings }
  | { type: 'library'; library: VoiceProfile | undefined }
  /** The voices of stations that were heard on earlier visits. */
  | { type: 'voices'; stations: StationVoices }
  /** The line to Whisper's worker. Without one, the careful engine's overs go by the trained engine. */
  | { type: 'whisper'; line: MessagePort | undefined }
  | { type: 'begin'; job: Job }
  | { type: 'play'; id: number }
  /** `finish` closes a spoken over or a recording. `alive` shows that the page has not frozen. */
  | { type: 'finish' | 'abort' | 'alive' }
  /** Ends whatever is being heard. */
  | { type: 'stopPlayback' }
  /** Asks for what the microphone gave in the last over. */
  | { type: 'recall' }
  | { type: 'record'; maxSeconds: number }
  /** Whether the band holds many signals. */
  | { type: 'crowded'; crowded: boolean }
  /** While keyed, nothing is received. */
  | { type: 'keyed'; keyed: boolean }
  /** Plays a signal into the practice band. */
  | { type: 'echo'; signal: Float32Array; hurry: boolean }
  /** Plays a recording in place of the practice band. */
  | { type: 'file'; signal: Float32Array }
  /** What the other stations of the practice band are to say. */
  | { type: 'conversations'; conversations: Conversation[] }
  /** Speaks an over of the band from its start, in place of the present. Without one it returns to the present. */
  | { type: 'replay'; over?: { start: number; carrierHz: number } }
  /** Starts or ends a recording of the band. */
  | { type: 'tape'; on: boolean };

export interface Readings {
  /** A line of the waterfall, from 0 Hz to its top, in steps from the noise floor up. */
  row: Uint8Array;
  /** The row is of our own signal. */
  sending: boolean;
  /** Peak levels, where 1 is full scale. */
  microphonePeak: number;
  radioPeak: number;
  /** The radio's real input, which in practice is not the band. */
  inputPeak: number;
  open: boolean;
  /** In practice, the band is playing the operator's own last over. */
  echoing: boolean;
  playingFile: boolean;
  snrDb: number;
  offsetHz: number;
  /** While a voice note is coming in. */
  noteBitsLeft?: number;
  debtSeconds: number;
  dropouts: number;
}

export interface SentOver extends SentReport {
  kind: Job['kind'];
  seconds: number;
  /** It was cut off before its end. */
  stopped?: boolean;
  /** In practice only: what was sent. */
  signal?: Float32Array;
  /** For live speech, in practice or to learn from: what was said. */
  speech?: Float32Array;
}

export type LiveEvent =
  | { type: 'readings'; readings: Readings }
  /** One that is sent has its time from key-down. */
  | { type: 'phoneme'; symbol: PhonemeSymbol; sent: boolean; sentAt?: number }
  /** For the monitor. `start` counts the seconds of band received before it. */
  | { type: 'band'; signal: Float32Array; start: number }
  | { type: 'replaying'; on: boolean }
  | { type: 'open' }
  /** From the careful engine, as it sends. */
  | { type: 'word'; word: string }
  | { type: 'pace'; pace: Pace }
  | { type: 'callsign'; callsign: string }
  | { type: 'voice'; callsign: string; voice: VoiceDescription }
  | { type: 'heard'; over: OverReport }
  | { type: 'sent'; over: SentOver }
  | { type: 'played'; id: number }
  | { type: 'recorded'; speech: Float32Array }
  | { type: 'recalled'; speech: Float32Array }
  | { type: 'taped'; signal: Float32Array }
  | { type: 'fault'; reason: string };
