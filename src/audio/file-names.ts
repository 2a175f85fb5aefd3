/** The names that recordings go by. Sound is read by its content, so these only show what a name was meant for. */
export const SOUND_ENDING = /\.(wave?|flac|mp3|ogg|oga|opus|m4a|mp4|aac|aif[fc]?|caf|webm|wma|amr)$/i;

/** Codec2's tools and examples keep 16-bit mono samples in files with no header, which only the name gives away. */
export const isRaw = (path: string) => /\.raw$/i.test(path);

/** A WAV file under such a name would mislead, and the name is more likely an input's. */
export function namesOtherFormat(path: string): boolean {
  return /\.(hvx|hvl|hvd|c2)$/i.test(path) || isRaw(path) || (SOUND_ENDING.test(path) && !/\.wave?$/i.test(path));
}
