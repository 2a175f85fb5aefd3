import { expect, it } from 'vitest';
import {
  c2dec,
  c2enc,
  distortionDb,
  EXAMPLES,
  EXAMPLES_FOLDER,
  equalFrames,
  randomFrames,
  readExample,
  snrDb,
} from '../../bench/codec2-measures.js';
import { Codec2Decoder } from '../../src/codec2/decoder.js';
import { Codec2Encoder } from '../../src/codec2/encoder.js';
import { FRAME_BYTES } from '../../src/codec2/modes.js';
import { file, needs, program } from '../support/needs.js';

const required = [program('c2enc', 'codec2'), program('c2dec', 'codec2'), file(EXAMPLES_FOLDER, 'codec2-examples')];

needs(required, "against Debian's Codec2", () => {
  it.each(EXAMPLES)('%s: mode 1300 follows it both ways, and mode 2200 distorts less', (name) => {
    const speech = readExample(name);
    const theirs = c2enc(speech);
    const theirSpeech = c2dec(theirs);
    const ours = new Codec2Encoder().push(speech);
    expect(ours.length).toBe(theirs.length);
    expect(equalFrames(theirs, ours) / (theirs.length / FRAME_BYTES)).toBeGreaterThan(0.9);
    expect(snrDb(theirSpeech, new Codec2Decoder().push(theirs))).toBeGreaterThan(60);
    const dct = new Codec2Decoder('2200').push(new Codec2Encoder('2200').push(speech));
    expect(distortionDb(speech, dct)).toBeLessThan(distortionDb(speech, theirSpeech));
  });

  // Seed 30 soon has a harmonic at the background level, which parts the two unless the predictor is rounded alike.
  it.each([1, 2, 30, 65])('follows c2dec on random frames, seed %i', (seed) => {
    const frames = randomFrames(500, seed);
    expect(snrDb(c2dec(frames), new Codec2Decoder().push(frames))).toBeGreaterThan(60);
  });

  it('codes digital silence as c2enc does', () => {
    const silence = new Float32Array(8000);
    expect(new Codec2Encoder().push(silence)).toEqual(c2enc(silence));
  });
});
