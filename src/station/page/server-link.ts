import { signal } from '@preact/signals';
import { HEARTBEAT_MS } from '../limits.js';
import { LIBRARIES_PATH, type PageMessage, type ServerMessage, SOCKET_PATH, type StationStatus } from '../protocol.js';

const TOKEN_KEY = 'hectovox-token';
const RECONNECT_MS = 2_000;
/** The server's own wait for rigctld is shorter, so this runs out only if the server hangs. */
const ANSWER_MS = 15_000;
export const NO_SERVER =
  'there is no link to the server; open the newest address that "hectovox station" printed, or start it';

/** The page's line to its server. Practice needs none, so the page works on when the line is down. */
class ServerLink {
  /** Missing while the line is down. */
  readonly status = signal<StationStatus | undefined>(undefined);
  /** The line has been tried and is down. */
  readonly lost = signal(false);
  onDropped = (_reason: string) => {};
  private socket: WebSocket | undefined;
  private readonly waiting = new Map<number, (fault?: string) => void>();
  private requests = 0;
  private heartbeatMs = 0;

  constructor() {
    addEventListener('hashchange', takeToken);
    takeToken();
    this.connect();
  }

  send(message: PageMessage): void {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(message));
  }

  heartbeat(): void {
    if (performance.now() - this.heartbeatMs < HEARTBEAT_MS) return;
    this.heartbeatMs = performance.now();
    this.send({ type: 'heartbeat' });
  }

  request(type: 'key' | 'unkey'): Promise<void> {
    if (!this.status.peek()) return Promise.reject(new Error(NO_SERVER));
    const id = ++this.requests;
    this.send({ type, id });
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => settle('the server does not answer'), ANSWER_MS);
      const settle = (fault?: string) => {
        clearTimeout(timer);
        this.waiting.delete(id);
        if (fault) reject(new Error(fault));
        else resolve();
      };
      this.waiting.set(id, settle);
    });
  }

  async listLibraries(): Promise<string[]> {
    return (await callLibraries('')).json();
  }

  async readLibrary(name: string): Promise<Uint8Array> {
    return new Uint8Array(await (await callLibraries(name)).arrayBuffer());
  }

  async writeLibrary(name: string, bytes: Uint8Array): Promise<void> {
    await callLibraries(name, { method: 'PUT', body: bytes.slice() });
  }

  private connect(): void {
    const socket = new WebSocket(`ws://${location.host}${SOCKET_PATH}?token=${token()}`);
    this.socket = socket;
    socket.onmessage = ({ data }) => {
      const message: ServerMessage = JSON.parse(data);
      this.lost.value = false;
      if (message.type === 'status') this.status.value = message.status;
      else if (message.type === 'answer') this.waiting.get(message.id)?.(message.fault);
      else this.onDropped(message.reason);
    };
    socket.onclose = () => {
      this.status.value = undefined;
      this.lost.value = true;
      for (const settle of this.waiting.values()) settle(NO_SERVER);
      setTimeout(() => this.connect(), RECONNECT_MS);
    };
  }
}

const token = () => localStorage.getItem(TOKEN_KEY) ?? '';

/** Moves the token from the address to storage, where other tabs find it and a screenshot does not. */
function takeToken(): void {
  const given = /^#token=([\da-f]+)$/.exec(location.hash)?.[1];
  if (!given) return;
  localStorage.setItem(TOKEN_KEY, given);
  history.replaceState(null, '', '/');
}

async function callLibraries(name: string, request: RequestInit = {}): Promise<Response> {
  const path = name ? `${LIBRARIES_PATH}/${encodeURIComponent(name)}` : LIBRARIES_PATH;
  const response = await fetch(path, { ...request, headers: { Authorization: `Bearer ${token()}` } }).catch(() => {
    throw new Error(NO_SERVER);
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

export const server = new ServerLink();
