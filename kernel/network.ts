// The inner loops of src/dsp/network.ts, in AssemblyScript with SIMD. scripts/build-kernel.ts compiles them.
// Every argument that is not a count is an address. Rows come in fours and columns in eights.

function total(lanes: v128): f32 {
  const floats = f32x4.convert_i32x4_s(lanes);
  const halves = f32x4.add(floats, v128.shuffle<f32>(floats, floats, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

/** Rounds `count` floats to 16 bits, using the whole range, and returns the size of one step. */
export function quantise(output: usize, input: usize, count: usize): f32 {
  let peaks = f32x4.splat(1e-20);
  for (let i: usize = 0; i < count; i += 4) peaks = f32x4.pmax(peaks, f32x4.abs(v128.load(input + 4 * i)));
  peaks = f32x4.pmax(peaks, v128.shuffle<f32>(peaks, peaks, 2, 3, 0, 1));
  const step: f32 = max(f32x4.extract_lane(peaks, 0), f32x4.extract_lane(peaks, 1)) / 32767;
  const gain = f32x4.splat(1 / step);
  for (let i: usize = 0; i < count; i += 8) {
    const low = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(gain, v128.load(input + 4 * i))));
    const high = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(gain, v128.load(input + 4 * i, 16))));
    v128.store(output + 2 * i, i16x8.narrow_i32x4_s(low, high));
  }
  return step;
}

/** The product of an 8-bit matrix and a 16-bit vector, as floats. */
export function multiply(output: usize, matrix: usize, vector: usize, rows: usize, columns: usize): void {
  for (let row: usize = 0; row < rows; row += 4) {
    let a = i32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    const first = matrix + row * columns;
    const second = first + columns;
    const third = second + columns;
    const fourth = third + columns;
    for (let i: usize = 0; i < columns; i += 8) {
      const x = v128.load(vector + 2 * i);
      a = i32x4.add(a, i32x4.dot_i16x8_s(x, v128.load8x8_s(first + i)));
      b = i32x4.add(b, i32x4.dot_i16x8_s(x, v128.load8x8_s(second + i)));
      c = i32x4.add(c, i32x4.dot_i16x8_s(x, v128.load8x8_s(third + i)));
      d = i32x4.add(d, i32x4.dot_i16x8_s(x, v128.load8x8_s(fourth + i)));
    }
    store<f32>(output + 4 * row, total(a));
    store<f32>(output + 4 * row, total(b), 4);
    store<f32>(output + 4 * row, total(c), 8);
    store<f32>(output + 4 * row, total(d), 12);
  }
}

/** In place: max(floor, values × step × scales + biases). */
export function rescale(values: usize, step: f32, scales: usize, biases: usize, floor: f32, count: usize): void {
  for (let at: usize = 0; at < 4 * count; at += 16) {
    const scaled = f32x4.mul(v128.load(values + at), f32x4.mul(f32x4.splat(step), v128.load(scales + at)));
    v128.store(values + at, f32x4.pmax(f32x4.splat(floor), f32x4.add(scaled, v128.load(biases + at))));
  }
}

/** Filters each channel along time. `weights` and `history` are laid out by tap, then channel. */
export function mix(output: usize, weights: usize, history: usize, taps: usize, channels: usize): void {
  const stride: usize = 4 * channels;
  for (let channel: usize = 0; channel < stride; channel += 16) {
    let sum = f32x4.splat(0);
    for (let at = channel; at < taps * stride; at += stride) {
      sum = f32x4.add(sum, f32x4.mul(v128.load(weights + at), v128.load(history + at)));
    }
    v128.store(output + channel, sum);
  }
}

/** Adds `other` to `values`. */
export function add(values: usize, other: usize, count: usize): void {
  for (let at: usize = 0; at < 4 * count; at += 16) {
    v128.store(values + at, f32x4.add(v128.load(values + at), v128.load(other + at)));
  }
}
