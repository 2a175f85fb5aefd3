import FFT from 'fft.js';

/** Fourier transforms of one power-of-two size. Complex arrays interleave real and imaginary parts. */
export class Fft {
  private readonly core: FFT;

  constructor(readonly size: number) {
    this.core = new FFT(size);
  }

  /** A zeroed complex array of this size. */
  complexArray(): Float64Array {
    return new Float64Array(2 * this.size);
  }

  /** Transforms `size` real samples. Only bins 0 to size / 2 of `spectrum` are valid. */
  real(spectrum: Float64Array, samples: Float64Array): void {
    this.core.realTransform(spectrum, samples);
  }

  /** Transforms complex samples. The two arrays must differ. */
  forward(spectrum: Float64Array, samples: Float64Array): void {
    this.core.transform(spectrum, samples);
  }

  /** Undoes `forward`, scaled by 1 / size. The two arrays must differ. */
  inverse(samples: Float64Array, spectrum: Float64Array): void {
    this.core.inverseTransform(samples, spectrum);
  }
}

/** A Hann window whose samples sit between its two zeros, so that none is wasted. */
export function hann(length: number): Float64Array {
  return Float64Array.from({ length }, (_, n) => Math.sin((Math.PI * (n + 0.5)) / length) ** 2);
}
