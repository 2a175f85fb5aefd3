import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { readBytes } from './files.js';

/** Bytes that can be read in any order without holding them all. */
export interface ByteSource {
  size: number;
  /** Gives fewer bytes than `length` only at the end. */
  read(at: number, length: number): Uint8Array;
}

export function memorySource(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, read: (at, length) => bytes.subarray(at, at + length) };
}

/** Opens the file for each read, so that there is nothing to close. A named pipe is read whole. */
export function fileSource(path: string): ByteSource {
  const status = statSync(path);
  if (!status.isFile()) return memorySource(readBytes(path));
  return {
    size: status.size,
    read(at, length) {
      const bytes = new Uint8Array(Math.max(0, Math.min(length, status.size - at)));
      if (bytes.length === 0) return bytes;
      const descriptor = openSync(path, 'r');
      try {
        return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, at));
      } finally {
        closeSync(descriptor);
      }
    },
  };
}

/** The four-letter tag at a place in a file's bytes. */
export const tagAt = (bytes: Uint8Array, at: number) => String.fromCharCode(...bytes.subarray(at, at + 4));

export const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
