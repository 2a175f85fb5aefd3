import { Demodulator, type DemodulatorOptions, type ModemEvent } from './demodulator.js';

/** A frequency on which overs were heard. A receiver with these two settings hears them, and no other carrier's. */
export interface Carrier {
  carrierHz: number;
  searchHz: number;
  /** That of its strongest over. */
  snrDb: number;
}

const LOWEST_HZ = 300;
const HIGHEST_HZ = 2700;
/** Signals do not lie closer than their width, so each listener has at most one to follow at a time. */
const SPACING_HZ = 100;
/** Overs this close to each other share a carrier: two stations in a contact are never tuned quite alike. */
const SAME_CARRIER_HZ = 40;
const WIDEST_SEARCH_HZ = 100;
/** A demodulator searches 5 Hz further than it is told, and its estimate may be out by a few more. */
const GUARD_HZ = 8;

interface Cluster {
  lowHz: number;
  highHz: number;
  snrDb: number;
}

/** Finds the carriers of all Hectovox signals in an SSB channel. Only a signal that decodes counts. */
export class Scanner {
  private readonly listeners: { carrierHz: number; demodulator: Demodulator }[] = [];
  private clusters: Cluster[] = [];

  constructor(options: Pick<DemodulatorOptions, 'lsb' | 'prior'> = {}) {
    for (let carrierHz = LOWEST_HZ; carrierHz <= HIGHEST_HZ; carrierHz += SPACING_HZ) {
      const demodulator = new Demodulator({ ...options, carrierHz, searchHz: SPACING_HZ / 2 });
      this.listeners.push({ carrierHz, demodulator });
    }
  }

  push(signal: Float32Array): void {
    for (const { carrierHz, demodulator } of this.listeners) this.note(carrierHz, demodulator.push(signal));
  }

  /** Ends the recording, and returns its carriers from the lowest up. */
  flush(): Carrier[] {
    for (const { carrierHz, demodulator } of this.listeners) this.note(carrierHz, demodulator.flush());
    const clusters = this.clusters.splice(0).sort((a, b) => a.lowHz - b.lowHz);
    return clusters.map(({ lowHz, highHz, snrDb }, k) => {
      const carrierHz = Math.round((lowHz + highHz) / 2);
      const gapHz = Math.min(
        lowHz - (clusters[k - 1]?.highHz ?? -Infinity),
        (clusters[k + 1]?.lowHz ?? Infinity) - highHz,
      );
      const searchHz = Math.floor((highHz - lowHz + gapHz) / 2) - GUARD_HZ;
      return { carrierHz, searchHz: Math.min(WIDEST_SEARCH_HZ, searchHz), snrDb };
    });
  }

  private note(tunedHz: number, events: ModemEvent[]): void {
    for (const event of events) {
      if (event.type !== 'close') continue;
      const hz = tunedHz + event.offsetHz;
      const near = this.clusters.filter(
        ({ lowHz, highHz }) => hz > lowHz - SAME_CARRIER_HZ && hz < highHz + SAME_CARRIER_HZ,
      );
      this.clusters = this.clusters.filter((cluster) => !near.includes(cluster));
      this.clusters.push({
        lowHz: Math.min(hz, ...near.map((cluster) => cluster.lowHz)),
        highHz: Math.max(hz, ...near.map((cluster) => cluster.highHz)),
        snrDb: Math.max(event.snrDb, ...near.map((cluster) => cluster.snrDb)),
      });
    }
  }
}
