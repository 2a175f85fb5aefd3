import { computed, signal } from '@preact/signals';
import type { CaptionUpdate } from '../../../captions/caption.js';
import type { MonitorEvent } from '../../../monitor/band-monitor.js';
import { listeningHz } from '../../settings.js';
import type { Core } from '../core.js';
import type { PanelReadings } from '../receive/readings.js';
import type { RigControl } from '../send/rig-control.js';
import { createMonitorLink } from './monitor-link.js';
import { NO_CAPTION, ROW_LINGER_MS, type Row, type RunningCaption, updated, withEvent } from './rows.js';

/** The receiver finds a signal this far from where it listens. */
const REACH_HZ = 105;
/** With this many signals to read, the speaker keeps more sound in hand. */
const CROWDED_ROWS = 6;

/** An over in the caption panel: ours, or one that was heard. */
export interface CaptionLine {
  key: string;
  sent: boolean;
  callsign: string;
  caption: RunningCaption;
}

interface Parts extends Core {
  readings: PanelReadings;
  rig: RigControl;
}

export type Band = ReturnType<typeof createBand>;

/** The signals in the band and their captions, and the choice of which to hear. */
export function createBand(parts: Parts) {
  const { ports, settings, live, readings, rig } = parts;
  const rows = signal<Row[]>([]);
  /** The last two overs that were sent or heard. */
  const lines = signal<CaptionLine[]>([]);
  const replaying = signal(false);
  /** The row whose call sign has just been read, or whose signed over has just closed. */
  const identified = signal<Row | undefined>(undefined);
  const monitor = createMonitorLink(parts);
  let sent = { count: 0, caption: NO_CAPTION };
  let wasSending = false;

  const heardRow = computed(() => {
    const tunedHz = listeningHz(settings.value);
    const lockedHz = tunedHz + (readings.squelchOpen.value ? (readings.offsetHz.value ?? 0) : 0);
    const distance = (row: Row) => Math.abs(row.carrierHz - lockedHz) + (row.closedAtMs === undefined ? 0 : REACH_HZ);
    const inReach = rows.value.filter((row) => Math.abs(row.carrierHz - tunedHz) <= REACH_HZ);
    return inReach.sort((a, b) => distance(a) - distance(b)).at(0);
  });

  function showSent(updates: CaptionUpdate[] = []): void {
    sent.caption = updates.reduce(updated, sent.caption);
    show({ key: `sent ${sent.count}`, sent: true, callsign: '', caption: sent.caption });
  }

  function follow(events: MonitorEvent[] = []): void {
    const nowMs = ports.scheduler.nowMs();
    const isStale = ({ closedAtMs = nowMs }: Row) => nowMs - closedAtMs > ROW_LINGER_MS;
    if (events.length === 0 && !rows.peek().some(isStale)) return;
    rows.value = events
      .reduce((all, event) => withEvent(all, event, nowMs), rows.peek())
      .filter((row) => !isStale(row));
    for (const { type, id } of events) {
      const row = rows.peek().find((other) => other.id === id);
      if (row?.callsign && (type === 'callsign' || type === 'close')) identified.value = row;
    }
  }

  function show(line: CaptionLine): void {
    if (line.caption.final.length + line.caption.draft.length === 0) return;
    const shown = lines.peek();
    const isKnown = shown.some(({ key }) => key === line.key);
    lines.value = isKnown ? shown.map((other) => (other.key === line.key ? line : other)) : [...shown.slice(-1), line];
  }

  heardRow.subscribe((row) => {
    if (row) show({ key: `heard ${row.id}`, sent: false, callsign: row.callsign, caption: row.caption });
  });

  live.on('band', ({ signal, start }) => monitor.watch(signal, start).then(follow));
  live.on('replaying', ({ on }) => (replaying.value = on));
  live.on('phoneme', async ({ symbol, sentAt }) => {
    const updates = sentAt === undefined ? undefined : await monitor.run('sentPhoneme', symbol, sentAt);
    if (updates?.length) showSent(updates);
  });
  live.on('sent', async () => {
    showSent(await monitor.run('sentEnd'));
    sent = { count: sent.count + 1, caption: NO_CAPTION };
  });
  live.on('readings', ({ readings: { sending } }) => {
    if (sending && !wasSending) void monitor.run('flush').then(follow);
    wasSending = sending;
  });

  /** The band is another one now. */
  function clear(): void {
    [rows.value, lines.value] = [[], []];
    void monitor.run('flush').then(() => ([rows.value, lines.value] = [[], []]));
  }
  rig.onRadio.subscribe(clear);

  computed(() => rows.value.length >= CROWDED_ROWS).subscribe((crowded) => live.send({ type: 'crowded', crowded }));

  const populated = computed(() => settings.value.otherStations && !rig.onRadio.value);
  populated.subscribe(async (wanted) => {
    const conversations = wanted && (await monitor.run('conversations'));
    if (conversations && populated.peek()) live.send({ type: 'conversations', conversations });
  });

  /** Listens to a row, and leaves the sending carrier where it is. */
  function hear({ carrierHz }: Row): void {
    const near = Math.abs(carrierHz - settings.peek().carrierHz) < REACH_HZ / 2;
    settings.change({ split: !near, receiveHz: carrierHz });
  }

  return {
    state: monitor.state,
    rows,
    lines,
    heardRow,
    replaying,
    identified,
    hear,
    clear,
    textOf: (bits: string) => monitor.run('textOf', bits),
    /** Sends where it listens, or as near to the station there as it can. */
    answer: () =>
      settings.change({ split: false, carrierHz: heardRow.peek()?.carrierHz ?? listeningHz(settings.peek()) }),
    toggleReplay: ({ start, carrierHz }: Row) =>
      live.send({ type: 'replay', over: replaying.peek() ? undefined : { start, carrierHz } }),
    /** Whether someone is talking where we would send. */
    carrierBusy: () =>
      rows
        .peek()
        .some((row) => row.closedAtMs === undefined && Math.abs(row.carrierHz - settings.peek().carrierHz) <= REACH_HZ),
  };
}
