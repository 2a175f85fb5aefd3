import { describe, expect, it } from 'vitest';
import { TalkKey } from '../../../src/station/keying/talk-key.js';

/** Plays a script such as "+space -space blur", and returns the changes. */
function play(script: string, latched: boolean): string {
  const changes: string[] = [];
  const key = new TalkKey({ latched: () => latched, onChange: (on) => changes.push(on ? 'on' : 'off') });
  for (const word of script.split(' ')) {
    if (word[0] === '+') key.down(word.slice(1));
    else if (word[0] === '-') key.up(word.slice(1));
    else if (word === 'blur') key.loseHolders();
    else key[word as 'drop' | 'toggle']();
  }
  return changes.join(' ');
}

describe('the talk key', () => {
  it.each([
    ['ignores auto-repeat', '+space +space +space -space', false, 'on off'],
    ['holds until the last holder lets go', '+space +mouse -space', false, 'on'],
    ['lets go when the window loses the keyboard', '+space blur', false, 'on off'],
    ['works again after a lost release', '+space blur +space -space', false, 'on off on off'],
    ['ignores a release without a press', '-space', false, ''],
    ['stays off under a key still held after a time-out', '+space drop +space +space', false, 'on off'],
    ['latches, also through auto-repeat and another window', '+space +space -space blur', true, 'on'],
    ['unlatches at the next press', '+space -space +mouse -mouse', true, 'on off'],
    ['latches afresh after a time-out', '+space -space drop +space', true, 'on off on'],
    ['switches for a screen reader', 'toggle toggle', false, 'on off'],
  ])('%s', (_name, script, latched, changes) => {
    expect(play(script, latched)).toBe(changes);
  });
});
