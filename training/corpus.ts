import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';

/** One recording of the training speech. */
export interface Recording {
  id: string;
  talker: string;
  /** The name of the top folder that it came from. */
  set: string;
  path: string;
  text: string;
}

/**
 * Finds the recordings under some folders. A text is a `.txt` beside its recording, or a line `NAME TEXT` of a
 * `.trans.txt` in the same folder. LibriSpeech's names give the talker; otherwise the folder's name does.
 */
export function findRecordings(folders: readonly string[]): Recording[] {
  return folders.flatMap((folder) => {
    const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .sort()
      .map((name) => join(folder, name));
    const texts = new Map(paths.filter((path) => path.endsWith('.trans.txt')).flatMap(readTranscript));
    return paths
      .filter((path) => /\.(flac|wav)$/i.test(path))
      .flatMap((path) => {
        const stem = path.slice(0, -extname(path).length);
        const text = existsSync(`${stem}.txt`) ? readFileSync(`${stem}.txt`, 'utf8').trim() : texts.get(stem);
        const name = basename(stem);
        const reader = /^(\d+)-\d+-\d+$/.exec(name)?.[1];
        const talker = reader ?? basename(dirname(path));
        return text ? [{ id: reader ? name : `${talker}-${name}`, talker, set: basename(folder), path, text }] : [];
      });
  });
}

function readTranscript(path: string): [string, string][] {
  const lines = readFileSync(path, 'utf8').matchAll(/^(\S+) (.+)$/gm);
  return [...lines].map(([, name, text]) => [join(dirname(path), name), text]);
}

/** A recording as 16 kHz mono. SoX decodes a corpus several times faster than the product's portable readers. */
export function readRecording(recording: Pick<Recording, 'path'>): Float32Array {
  const bytes = execFileSync('sox', ['-V1', recording.path, '-t', 'f32', '-r', '16000', '-c', '1', '-'], {
    maxBuffer: 2 ** 30,
  });
  return new Float32Array(new Uint8Array(bytes).buffer);
}
