import { useEffect, useRef } from 'preact/hooks';
import { WATERFALL_BINS, WATERFALL_TOP_HZ } from '../../live/spectrum.js';
import { RANGES } from '../../settings.js';
import { live } from '../live-link.js';
import { taping, toggleTape } from '../log.js';
import { change, settings } from '../preferences.js';
import { movesNow } from '../readings.js';
import { headset } from '../sound/headset.js';
import { busy } from '../transmit.js';
import { Icon } from './icon.js';
import { WATERFALL_ROWS, WaterfallPainter } from './waterfall-painter.js';

const MARKS_HZ = [500, 1000, 1500, 2000, 2500];
const STEPS_HZ: Record<string, number> = {
  ArrowLeft: -10,
  ArrowDown: -10,
  ArrowRight: 10,
  ArrowUp: 10,
  PageDown: -100,
  PageUp: 100,
};
/** Where 99 % of the signal's power lies. */
const WIDTH_HZ = { standard: 141, narrow: 110 };

const painter = new WaterfallPainter();
live.on('readings', ({ readings }) => painter.add(readings.row, readings.sending));

const across = (hz: number) => `${(100 * hz) / WATERFALL_TOP_HZ}%`;

/** The carrier stays put during an over, so that the marker always shows where the signal is. */
function tune(carrierHz: number): void {
  if (!busy.value) change({ carrierHz });
}

export function Waterfall() {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { carrierHz, narrow, monitor } = settings.value;
  useEffect(() => {
    const paint = () => canvas.current && !document.hidden && painter.paint(canvas.current);
    paint();
    return live.on('readings', () => movesNow() && paint());
  }, []);
  return (
    <div class="waterfall">
      <div
        class="tuner"
        role="slider"
        tabIndex={0}
        aria-label="Carrier, on the waterfall"
        aria-valuemin={RANGES.carrierHz[0]}
        aria-valuemax={RANGES.carrierHz[1]}
        aria-valuenow={carrierHz}
        aria-valuetext={`${carrierHz} hertz`}
        onClick={({ clientX, currentTarget, detail }) => {
          const { left, width } = currentTarget.getBoundingClientRect();
          if (detail > 0) tune(5 * Math.round((WATERFALL_TOP_HZ * (clientX - left)) / width / 5));
        }}
        onKeyDown={(event) => {
          if (!(event.key in STEPS_HZ)) return;
          event.preventDefault();
          tune(carrierHz + STEPS_HZ[event.key]);
        }}
      >
        <div class="scale">
          {MARKS_HZ.map((hz) => (
            <span key={hz} style={{ left: across(hz) }}>
              {hz}
            </span>
          ))}
          <b style={{ left: across(carrierHz) }}>{carrierHz} Hz</b>
        </div>
        <canvas ref={canvas} width={WATERFALL_BINS} height={WATERFALL_ROWS} />
        <i
          class="passband"
          style={{ left: across(carrierHz), width: across(WIDTH_HZ[narrow ? 'narrow' : 'standard']) }}
        />
      </div>
      {!headset.running.value && (
        <button type="button" class="wake">
          <span>
            <strong>Hold the space bar and talk</strong>
            Or click here to start listening.
          </span>
        </button>
      )}
      <div class="tools">
        <button type="button" aria-pressed={monitor} onClick={() => change({ monitor: !monitor })}>
          <Icon name="speaker" />
          Band audio
        </button>
        <button type="button" aria-pressed={taping.value} onClick={toggleTape}>
          <Icon name={taping.value ? 'stop' : 'record'} />
          {taping.value ? 'Stop and save' : 'Record'}
        </button>
      </div>
    </div>
  );
}
