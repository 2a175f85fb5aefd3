import { signal } from '@preact/signals';
import type { WorkerNews, WorkerOrder } from './threads/live-worker.js';

type Handler<Type> = (news: Extract<WorkerNews, { type: Type }>) => void;

/** The page's handle on the live worker. */
class LiveLink {
  readonly ready = signal(false);
  /** Its name is a number that tells this tab from others, and seeds the practice band's noise. */
  private readonly worker = new Worker('/live-worker.js', {
    type: 'module',
    name: String(crypto.getRandomValues(new Uint32Array(1))[0]),
  });
  private readonly events = new EventTarget();
  /** Orders given before the worker listens. */
  private early: (() => void)[] = [];

  constructor() {
    const emit = (news: WorkerNews) => this.events.dispatchEvent(new CustomEvent(news.type, { detail: news }));
    this.worker.onmessage = ({ data }) => emit(data);
    this.worker.onerror = ({ message }) => emit({ type: 'broken', reason: message ?? 'the modem did not load' });
    this.on('ready', () => {
      for (const post of this.early.splice(0)) post();
      this.ready.value = true;
    });
  }

  order(order: WorkerOrder, ports: MessagePort[] = []): void {
    const post = () => this.worker.postMessage(order, ports);
    if (this.ready.peek()) post();
    else this.early.push(post);
  }

  /** Returns the function that stops listening. */
  on<Type extends WorkerNews['type']>(type: Type, handler: Handler<Type>): () => void {
    const listener = (event: Event) => handler((event as CustomEvent).detail);
    this.events.addEventListener(type, listener);
    return () => this.events.removeEventListener(type, listener);
  }
}

export const live = new LiveLink();
