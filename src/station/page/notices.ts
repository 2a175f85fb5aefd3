import { signal } from '@preact/signals';
import { Alarm, realClock } from '../clock.js';

const HINT_MS = 6_000;
const fade = new Alarm(realClock);

/** The one message on show. A fault stays until it is dismissed or the next over starts; a hint fades. */
export const notice = signal<{ text: string; fault: boolean } | undefined>(undefined);

/** Messages from the link start in lower case and have no full stop. */
export const sentence = (text: string) =>
  text.replace(/^(?!rigctld)./, (first) => first.toUpperCase()).replace(/(?<![.?])$/, '.');

export function hint(text: string): void {
  notice.value = { text, fault: false };
  fade.set(HINT_MS, dismiss);
}

export function complain(fault: unknown): void {
  fade.clear();
  notice.value = { text: sentence(fault instanceof Error ? fault.message : String(fault)), fault: true };
}

export function dismiss(): void {
  notice.value = undefined;
}
