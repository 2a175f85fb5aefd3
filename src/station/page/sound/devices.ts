import { signal } from '@preact/signals';

/** These follow the system's choice, which moves when something is plugged in. */
const MOVING_IDS = ['', 'default', 'communications'];

/** Missing until first listed. A browser names no device before it is allowed a microphone. */
export const devices = signal<MediaDeviceInfo[] | undefined>(undefined);

export const canChooseOutput = 'setSinkId' in AudioContext.prototype;

export async function listDevices(): Promise<void> {
  devices.value = await navigator.mediaDevices.enumerateDevices();
}

export const fixedDevices = (kind: MediaDeviceKind) =>
  (devices.value ?? []).filter((device) => device.kind === kind && !MOVING_IDS.includes(device.deviceId));

export const isPresent = (kind: MediaDeviceKind, id: string) =>
  fixedDevices(kind).some(({ deviceId }) => deviceId === id);

/** Whether the headset's choice, which may be the system's, is the same hardware as the radio's. */
export function sameDevice(kind: MediaDeviceKind, headsetId: string, radioId: string): boolean {
  const group = (id: string) =>
    devices.value?.find((device) => device.kind === kind && device.deviceId === id)?.groupId;
  return (
    radioId !== '' && (headsetId ? headsetId === radioId : !!group(radioId) && group('default') === group(radioId))
  );
}

navigator.mediaDevices.addEventListener('devicechange', listDevices);
void listDevices();
