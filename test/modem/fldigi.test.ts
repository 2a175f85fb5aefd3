import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { modulate } from '../../bench/modem-signals.js';
import { receive } from '../../bench/modem-trials.js';
import { readSound } from '../../src/audio/read-sound.js';
import { needs, shared, sharedPath } from '../support/needs.js';

/** PSK31's characters, from the table in the radio reference: each row is a code and eight words. */
function readCharacters(): Map<string, string> {
  const rows = readFileSync(sharedPath('reference/radio.md'), 'utf8').matchAll(/^([0-7][08]) {2}((?:[01]+ +){8})/gm);
  const entries = [...rows].flatMap(([, code, words]) =>
    words
      .trim()
      .split(/ +/)
      .map((word, k): [string, string] => [word, String.fromCharCode(Number.parseInt(code, 16) + k)]),
  );
  return new Map(entries);
}

/** Quarter turns between the peaks of the symbols, measured without the modem, from the first that is no reversal. */
function phaseSteps(signal: Float32Array, size: number): string {
  const phasor = (centre: number) => {
    let [re, im] = [0, 0];
    for (let n = centre - 8; n < centre + 8; n++) {
      re += signal[n] * Math.cos((2 * Math.PI * 1500 * n) / 8000);
      im -= signal[n] * Math.sin((2 * Math.PI * 1500 * n) / 8000);
    }
    return { power: re * re + im * im, turns: Math.atan2(im, re) / (Math.PI / 2) };
  };
  const inPreamble = signal.findIndex((sample) => Math.abs(sample) > 0.1) + 4 * size;
  let peak = inPreamble;
  for (let at = inPreamble; at < inPreamble + size; at++) if (phasor(at).power > phasor(peak).power) peak = at;
  let steps = '';
  for (; peak + size + 8 < signal.length; peak += size)
    steps += Math.round(phasor(peak + size).turns - phasor(peak).turns) & 3;
  return steps.replace(/^2+/, '');
}

needs([shared('psk'), shared('reference/radio.md')], "fldigi's recordings", () => {
  it.each([
    ['QPSK31', 31.25],
    ['QPSK63', 62.5],
    ['QPSK125', 125],
  ])('%s is read exactly, and sent with the same steps', async (name, baud) => {
    const recording = await readSound(sharedPath(`psk/${name}.wav`), 8000);
    const text = readFileSync(sharedPath(`psk/${name}.txt`), 'utf8');
    const characters = readCharacters();
    const overs = receive(recording, { baud, prior: undefined });
    const words = overs.flatMap((over) => over.bits.split(/00+/).filter(Boolean));
    expect(words.map((word) => characters.get(word) ?? `[${word}]`).join('')).toBe(text);

    const wordOf = new Map([...characters].map(([word, character]) => [character, word]));
    const bits = [...text].map((character) => `${wordOf.get(character)}00`).join('');
    const steps = (signal: Float32Array) => phaseSteps(signal, 8000 / baud).slice(0, bits.length);
    expect(steps(recording)).toHaveLength(bits.length);
    expect(steps(modulate(bits, { baud }))).toBe(steps(recording));
  });

  it.each(['BPSK31', 'QPSK31', 'QPSK63', 'QPSK125'])('%s leaves the squelch shut at 100 baud', async (name) => {
    expect(receive(await readSound(sharedPath(`psk/${name}.wav`), 8000))).toEqual([]);
  });
});
