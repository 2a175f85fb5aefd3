// Sends a recording through a noisy, mistuned channel: node examples/link.mjs SPEECH HEARD.wav
import { Channel, loadModels, Receiver, runStage, Transmitter } from 'hectovox';
import { readSound, writeSound } from 'hectovox/sound-files';

const [input, output] = process.argv.slice(2);
if (!output) {
  console.error('Usage: node examples/link.mjs SPEECH HEARD.wav');
  process.exit(1);
}
const models = await loadModels();

const transmitter = new Transmitter({ models, callsign: 'N0CALL' });
const channel = new Channel({ snrDb: -5, offsetHz: 30, seed: 1 });
const receiver = new Receiver({
  models,
  onEvent(event) {
    if (event.type !== 'close') return;
    const { callsign, snrDb, phonemes } = event.over;
    console.log(`${callsign} at ${snrDb.toFixed(0)} dB: ${phonemes.map(({ symbol }) => symbol).join(' ')}`);
  },
});

// runStage is one push and a flush. Live audio calls push for each block as it comes, and flush at key-up.
const signal = runStage(transmitter, await readSound(input, 16000));
const heard = runStage(receiver, runStage(channel, signal));
await writeSound(output, heard, 16000);
