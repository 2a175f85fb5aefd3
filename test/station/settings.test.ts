import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  changedSettings,
  DEFAULT_SETTINGS,
  formatSettings,
  parseSettings,
  RANGES,
} from '../../src/station/settings.js';

describe('stored settings', () => {
  it('open in version 1', () => {
    const text = readFileSync(new URL('samples/settings-1.json', import.meta.url), 'utf8');
    expect({ version: 1, ...parseSettings(text) }).toMatchObject(JSON.parse(text));
  });

  it.each([null, '', 'null', '[]', '{"version":2,"mode":"radio"}'])('are the defaults, in practice, for %j', (text) => {
    expect(parseSettings(text)).toEqual({ ...DEFAULT_SETTINGS, mode: 'practice' });
  });

  it('never hold the mode', () => {
    expect(formatSettings({ ...DEFAULT_SETTINGS, mode: 'radio' })).not.toContain('mode');
    expect(parseSettings('{"version":1,"mode":"radio"}').mode).toBe('practice');
  });

  it('keep what is fit of a change', () => {
    const changes = { carrierHz: 9000, callsign: ' n0call ', engine: 'steam', latch: 'yes' };
    expect(changedSettings(DEFAULT_SETTINGS, changes)).toEqual({
      ...DEFAULT_SETTINGS,
      carrierHz: 2700,
      callsign: 'N0CALL',
    });
  });

  it('come out usable whatever was stored', () => {
    const stored = fc.dictionary(
      fc.constantFrom(...Object.keys(DEFAULT_SETTINGS)),
      fc.oneof(fc.jsonValue(), fc.double(), fc.string()),
    );
    const property = fc.property(stored, (values) => {
      const settings = parseSettings(JSON.stringify({ ...values, version: 1 }));
      expect(parseSettings(formatSettings(settings))).toEqual(settings);
      expect(settings.callsign).toMatch(/^[A-Z\d /-]{0,15}$/);
      for (const [name, [least, most]] of Object.entries(RANGES)) {
        expect(settings[name as keyof typeof RANGES]).toSatisfy((n) => Number.isInteger(n) && n >= least && n <= most);
      }
    });
    fc.assert(property, { seed: 10, numRuns: 300 });
  });
});
