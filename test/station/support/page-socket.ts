import { once } from 'node:events';
import { WebSocket } from 'ws';
import type { PageMessage, ServerMessage, StationStatus } from '../../../src/station/protocol.js';
import { until } from './rigs.js';

export const tokenOf = (url: string) => new URL(url).hash.replace('#token=', '');
export const socketUrl = (url: string, token = tokenOf(url)) => `ws://${new URL(url).host}/socket?token=${token}`;

/** Talks to a server as its page does. */
export async function pageSocket(url: string) {
  const socket = new WebSocket(socketUrl(url)).on('error', () => {});
  const messages: ServerMessage[] = [];
  socket.on('message', (data) => messages.push(JSON.parse(String(data))));
  await once(socket, 'open');
  const send = (message: PageMessage) => socket.send(JSON.stringify(message));
  const status = (): StationStatus | undefined => messages.findLast((message) => message.type === 'status')?.status;
  let requests = 0;
  return {
    socket,
    messages,
    send,
    status,
    /** Takes the rig and keys it, with heartbeats from then on. Returns the fault, if any. */
    async key() {
      const id = ++requests;
      const answer = () => messages.find((message) => message.type === 'answer' && message.id === id);
      await until(() => status() && !status()?.rig?.fault);
      send({ type: 'claim' });
      send({ type: 'key', id });
      const heartbeat = setInterval(() => send({ type: 'heartbeat' }), 200);
      socket.on('close', () => clearInterval(heartbeat));
      await until(answer);
      return (answer() as { fault?: string }).fault;
    },
  };
}
