import { type Entry, log, saveEntry } from '../log.js';
import { speak, togglePlay } from '../replay.js';
import { PlayButton } from './buttons.js';
import { decibels } from './format.js';
import { Icon } from './icon.js';

export function LogList() {
  return (
    <section class="card log" aria-label="Log">
      <h2>
        Log <small>UTC</small>
      </h2>
      {log.value.length === 0 && <p class="empty">Each over that you send or hear is kept here, to replay or save.</p>}
      <ol>
        {log.value.map((entry) => (
          <Row key={entry.id} entry={entry} />
        ))}
      </ol>
    </section>
  );
}

function Row({ entry }: { entry: Entry }) {
  const { id, sent, time, callsign, seconds, snrDb, label, phonemes, bits } = entry;
  const clock = time.toISOString().slice(11, 19);
  return (
    <li class={sent ? 'sent' : 'heard'}>
      <span class="way">{sent ? 'TX' : 'RX'}</span>
      <div>
        <strong class={callsign ? 'call' : 'call none'}>{callsign || (sent ? 'You' : 'No call')}</strong>
        <time dateTime={time.toISOString()}>{clock}</time>
        <span>{seconds.toFixed(0)} s</span>
        {snrDb !== undefined && <span>{decibels(snrDb)}</span>}
      </div>
      <p title={label ?? phonemes}>
        {label && <span class="label">{label} </span>}
        <span class="spoken">{phonemes}</span>
      </p>
      {bits && (
        <span class="buttons">
          <PlayButton
            name={`over ${id}`}
            label={`Replay the over at ${clock}`}
            onClick={() => togglePlay(`over ${id}`, () => speak(bits))}
          />
          <button
            type="button"
            class="bare"
            aria-label={`Save the over at ${clock}`}
            title="Save as WAV"
            onClick={() => saveEntry(entry)}
          >
            <Icon name="save" />
          </button>
        </span>
      )}
    </li>
  );
}
