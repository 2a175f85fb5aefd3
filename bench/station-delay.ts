// Measures what the station adds to the link's delay: one page talks to another through a private PulseAudio server.
// Usage: npm run build && npx tsx bench/station-delay.ts [overs]

import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { readModelFile } from '../src/audio/model-files.js';
import { SPEECH_RATE_HZ } from '../src/core/rates.js';
import { concat, runStage } from '../src/core/stage.js';
import { Models } from '../src/link/models.js';
import { Receiver } from '../src/link/receiver.js';
import { speakText } from '../src/link/say.js';
import { Transmitter } from '../src/link/transmitter.js';
import { SIGNAL_RATE_HZ } from '../src/modem/settings.js';
import { goTo } from '../test/station/support/browser.js';
import { withTwoStations } from './two-stations.js';

const OVERS = Number(process.argv[2] ?? 5);
const CALLSIGN = 'N0CALL';
/** From the press to the first word, and from the last word to the release. */
const PAUSE_SECONDS = { before: 0.5, after: 0.3 };
const ONSET_LEVEL = 0.02;

const onsetSeconds = (sound: Float32Array, from = 0) =>
  sound.findIndex((sample, n) => n >= from && Math.abs(sample) > ONSET_LEVEL) / SPEECH_RATE_HZ;
const silence = (seconds: number) => new Float32Array(seconds * SPEECH_RATE_HZ);
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];
const show = (name: string, seconds: number) => console.log(`${name.padEnd(52)}${seconds.toFixed(2)} s`);

const models = new Models(readModelFile);
const speech = speakText('Good morning to you', { models });

/** The link alone, on the same words. It is a second over, since the first also has to describe the voice. */
function linkDelays() {
  const held = concat([silence(PAUSE_SECONDS.before), speech, silence(PAUSE_SECONDS.after)]);
  const transmitter = new Transmitter({ models, callsign: CALLSIGN });
  runStage(transmitter, held);
  const signal = runStage(transmitter, held);
  return {
    mouthToEar: onsetSeconds(runStage(new Receiver({ models }), signal)) - onsetSeconds(held),
    afterRelease: signal.length / SIGNAL_RATE_HZ - held.length / SPEECH_RATE_HZ,
  };
}

/** Joins an input straight to an output, as the station opens them. What that takes is not the station's doing. */
function passThrough(page: Page, from: string, to: string, latencyHint: number): Promise<unknown> {
  return page.evaluate(`(async () => {
    const devices = await navigator.mediaDevices.enumerateDevices();
    const id = (kind, label) => devices.find((device) => device.kind === kind && device.label === label).deviceId;
    const raw = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
    const stream = await navigator.mediaDevices.getUserMedia({ audio: { ...raw, deviceId: { exact: id('audioinput', '${from}') } } });
    const context = new AudioContext({ latencyHint: ${latencyHint}, sinkId: id('audiooutput', '${to}') });
    (globalThis.kept ??= []).push(context.createMediaStreamSource(stream));
    kept.at(-1).connect(context.destination);
  })()`);
}

await withTwoStations({ callsign: CALLSIGN }, async ({ talker, listener, pulse, rig, mouth, ear }) => {
  /** Speaks, and returns the function that gives the time from mouth to ear once it has been heard. */
  const speak = async () => {
    const [mouthFrom, earFrom] = [mouth().length, ear().length];
    await pulse.play('Mouth', speech);
    return () =>
      (ear.startMs() - mouth.startMs()) / 1000 + onsetSeconds(ear(), earFrom) - onsetSeconds(mouth(), mouthFrom);
  };

  // The buffers have grown while the pages loaded, and shrink again.
  await sleep(20_000);
  const totals: number[] = [];
  const unkeyings: number[] = [];
  for (let over = 0; over < OVERS; over++) {
    await talker.keyboard.down('Space');
    await sleep(1000 * PAUSE_SECONDS.before);
    const delay = await speak();
    await sleep(1000 * PAUSE_SECONDS.after);
    const releasedMs = Date.now();
    await talker.keyboard.up('Space');
    await talker.getByText('Ready to send', { exact: true }).waitFor();
    unkeyings.push(((rig.orders.at(-1)?.atMs ?? Number.NaN) - releasedMs) / 1000);
    await sleep(2000);
    totals.push(delay());
  }
  const dropouts: string[] = [];
  for (const page of [talker, listener]) {
    await goTo(page, 'Setup');
    dropouts.push(await page.locator('.dropouts').innerText());
    await page.goto(new URL('licences.txt', page.url()).href);
  }

  await passThrough(talker, 'Mouth', 'Air', 0.04);
  await passThrough(listener, 'Air', 'Ear', 0.02);
  await sleep(2000);
  const passes: number[] = [];
  for (let over = 0; over < OVERS; over++) {
    const delay = await speak();
    await sleep(800);
    passes.push(delay());
  }

  const link = linkDelays();
  console.log(
    `Medians of ${OVERS} overs. Each, from mouth to ear: ${totals.map((total) => total.toFixed(2)).join(', ')} s`,
  );
  show('first sound, from mouth to ear', median(totals));
  show('  the link', link.mouthToEar);
  show("  four sound cards, with the browser's own buffers", median(passes));
  show('  the two stations', median(totals) - link.mouthToEar - median(passes));
  show('from release to unkeying', median(unkeyings));
  show('  the rest of the over, with its call sign', link.afterRelease);
  show('  the station and its sound card', median(unkeyings) - link.afterRelease);
  console.log(`dropouts: ${dropouts.join(' and ')}`);
});
