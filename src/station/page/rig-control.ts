import { computed, effect } from '@preact/signals';
import { settings } from './preferences.js';
import { NO_SERVER, server } from './server-link.js';
import { radio } from './sound/radio.js';

export const onRadio = computed(() => settings.value.mode === 'radio');
export const rigStatus = computed(() => (onRadio.value ? server.status.value?.rig : undefined));
/** In any mode, as a switch to Practice does not unkey a rig that is out of reach. */
export const rigStuck = computed(() => !!server.status.value?.rig?.stuck);
/** Keying goes through rigctld. Otherwise it is by VOX, or this is practice. */
export const keyedByRigctld = computed(() => !!rigStatus.value && !settings.value.vox);

/** The rig knows its sideband better than the settings do. */
export const lsb = computed(() => {
  const sideband = /LSB|USB/.exec(rigStatus.value?.mode ?? '')?.[0];
  return sideband ? sideband === 'LSB' : onRadio.value && settings.value.lsb;
});

/** Why the rig cannot be keyed now, if it cannot. */
export const obstacle = computed(() => {
  if (!onRadio.value) return undefined;
  const status = server.status.value;
  if (!status) return NO_SERVER;
  if (status.owner !== 'you') return 'another page has the rig; close it, or switch it to Practice';
  return (keyedByRigctld.value ? status.rig?.fault : undefined) ?? radio.outputFault.value;
});

const owner = computed(() => server.status.value?.owner);

effect(() => {
  if (onRadio.value && owner.value === 'nobody') server.send({ type: 'claim' });
  if (!onRadio.value && owner.value === 'you') server.send({ type: 'leave' });
});

let orderedToKey = false;

/** The rig as the keyer sees it. It is unkeyed in the way that it was keyed, whatever the settings are by then. */
export const rig = {
  async key(): Promise<void> {
    if (obstacle.value) throw new Error(obstacle.value);
    orderedToKey = keyedByRigctld.value;
    if (orderedToKey) await server.request('key');
  },
  async unkey(): Promise<void> {
    // A server that has lost this page, or given the rig to another, has unkeyed by itself.
    if (orderedToKey && owner.value === 'you') await server.request('unkey');
    orderedToKey = false;
  },
};
