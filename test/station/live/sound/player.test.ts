import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { SoundEvent } from '../../../../src/station/live/messages.js';
import { Player } from '../../../../src/station/live/sound/player.js';

const RATE_HZ = 8000;

function bench() {
  const events: SoundEvent[] = [];
  const player = new Player(RATE_HZ, (item) => events.push(item));
  const heard: number[] = [];
  const render = (blocks: number) => {
    for (const block = new Float32Array(128); blocks > 0; blocks--) {
      player.render(block);
      heard.push(...block);
    }
  };
  const sound = (length: number) => player.handle({ type: 'sound', samples: new Float32Array(length).fill(1) });
  const answerAfter = (blocks: number) => {
    const at = player.rendered;
    player.handle({ type: 'answer', at });
    render(blocks);
    player.handle({ type: 'answer', at });
  };
  return { events, player, heard, render, sound, answerAfter };
}

describe('the player', () => {
  /** How long a stream that comes in real time waits before it is heard. */
  function waitMs({ heard, render, sound }: ReturnType<typeof bench>): number {
    const from = heard.length;
    for (let block = 0; block < 60; block++) {
      sound(128);
      render(1);
    }
    return (1000 * (heard.indexOf(1, from) - from)) / RATE_HZ;
  }

  it.each([
    ['a prompt worker', 0, 0, 48],
    ['a worker that was 160 ms late', 10, 0, 208],
    ['a worker that was late a minute ago', 10, 60, 48],
  ])('waits as long as %s needs', (_name, lateBlocks, secondsSince, ms) => {
    const parts = bench();
    parts.answerAfter(lateBlocks);
    parts.render((secondsSince * RATE_HZ) / 128);
    expect(Math.abs(waitMs(parts) - ms)).toBeLessThanOrEqual(16);
  });

  it('plays the blocks of a worker that runs 150 ms late without a gap, and reports the end after the last', () => {
    const property = fc.property(fc.array(fc.nat(8), { minLength: 1, maxLength: 60, size: 'max' }), (lateBlocks) => {
      const { events, player, heard, render, sound, answerAfter } = bench();
      answerAfter(9);
      let sent = 0;
      for (let now = 0; events.length === 0; now++) {
        while (2 * sent + lateBlocks[sent] <= now) {
          sound(256);
          if (++sent === lateBlocks.length) player.handle({ type: 'end', id: 5 });
        }
        render(1);
      }
      expect(events).toEqual([{ type: 'played', id: 5 }]);
      expect(heard.join('')).toMatch(new RegExp(`^0*1{${256 * sent}}$`));
    });
    fc.assert(property, { seed: 7, numRuns: 50 });
  });

  it('outlasts a stall of a quarter of a second in a crowded band, and only there', () => {
    const dropouts = (crowded) => {
      const { events, player, render, sound } = bench();
      player.handle({ type: 'crowded', crowded });
      for (let block = 0; block < 100; block++) {
        sound(128);
        render(1);
      }
      render(Math.floor((0.25 * RATE_HZ) / 128));
      return events.length;
    };
    expect([dropouts(true), dropouts(false)]).toEqual([0, 1]);
  });

  it('counts a dropout, and gathers more before it goes on', () => {
    const { events, heard, render, sound } = bench();
    sound(512);
    render(20);
    sound(512);
    render(20);
    expect(events).toEqual([{ type: 'dropout' }]);
    expect(heard.filter(Boolean)).toHaveLength(512);
  });

  it('fades out within 10 ms when silenced, without a click', () => {
    const { events, player, heard, render, sound } = bench();
    sound(RATE_HZ);
    player.handle({ type: 'end', id: 1 });
    render(1);
    player.handle({ type: 'silence' });
    render(100);
    expect(heard.findLastIndex(Boolean)).toBeLessThan(128 + 80);
    expect(Math.max(...heard.slice(1).map((sample, n) => heard[n] - sample))).toBeLessThan(0.03);
    expect(events).toEqual([]);
  });
});
