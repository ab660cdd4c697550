import FFT from 'fft.js'
import { centred, runningSums, squaredDeviations } from './statistics'

/**
 * A transform of at least this size. The library's table of e^(−2πik/size) comes from Math.cos and Math.sin, which
 * differ between JavaScript engines, so it is made again by halving angles: each entry from its two neighbours.
 */
function createFft(least: number): FFT {
  let size = 4
  while (size < least) size *= 2
  const fft = new FFT(size)
  const { table } = fft
  ;[1, 0, 0, -1, -1, 0, 0, 1].forEach((value, i) => (table[(i >> 1) * (size / 2) + (i & 1)] = value))
  for (let gap = size / 4, cosine = 0; gap >= 2; gap /= 2) {
    cosine = Math.sqrt((1 + cosine) / 2)
    for (let middle = gap; middle < table.length; middle += 2 * gap)
      for (let at = middle; at < middle + 2; at++)
        table[at] = (table[at - gap] + table[(at + gap) % table.length]) / (2 * cosine)
  }
  return fft
}

/** The complex spectrum, as real and imaginary parts in turn, of the values padded with zeros. */
function transform(fft: FFT, values: Float64Array): Float64Array {
  const [padded, spectrum] = [new Float64Array(fft.size), new Float64Array(2 * fft.size)]
  padded.set(values)
  fft.realTransform(spectrum, padded)
  fft.completeSpectrum(spectrum)
  return spectrum
}

/** Amplitudes at evenly spaced frequencies, from 0 to half a cycle per value, both included. */
export function amplitudeSpectrum(values: Float64Array): Float64Array {
  const fft = createFft(2 * values.length)
  const spectrum = transform(fft, values)
  return new Float64Array(fft.size / 2 + 1).map((_, i) =>
    Math.sqrt(spectrum[2 * i] ** 2 + spectrum[2 * i + 1] ** 2),
  )
}

/** Σₖ values[i + k]·template[k] for each place i at which the template fits whole. */
export function slidingProducts(values: Float64Array, template: Float64Array): Float64Array {
  const products = new Float64Array(Math.max(0, values.length - template.length + 1))
  // Long values go in overlapping blocks, which keeps the transforms small.
  const fft = createFft(Math.max(template.length, Math.min(values.length, 4 * template.length)))
  const [own, back] = [transform(fft, template), new Float64Array(2 * fft.size)]
  const perBlock = fft.size - template.length + 1
  for (let first = 0; first < products.length; first += perBlock) {
    const block = transform(fft, values.subarray(first, first + fft.size))
    for (let i = 0; i < block.length; i += 2) {
      const real = block[i]
      block[i] = real * own[i] + block[i + 1] * own[i + 1]
      block[i + 1] = block[i + 1] * own[i] - real * own[i + 1]
    }
    fft.inverseTransform(back, block)
    for (let i = 0; i < perBlock && first + i < products.length; i++) products[first + i] = back[2 * i]
  }
  return products
}

/** Stretches with less than this share of the usual variance are flat, and what is left of them is rounding. */
const FLAT = 1e-6

/** The correlation of the template with the values at each place where it fits whole. */
export function slidingCorrelation(values: Float64Array, template: Float64Array): Float64Array {
  const [own, pattern, { length }] = [centred(values), centred(template), template]
  const [sums, squares] = [runningSums(own), runningSums(own.map((value) => value * value))]
  const least = (FLAT * squares[own.length] * length) / own.length
  const patternSquares = squaredDeviations(pattern)
  return slidingProducts(own, pattern).map((product, i) => {
    const spread = squares[i + length] - squares[i] - (sums[i + length] - sums[i]) ** 2 / length
    return spread > least && patternSquares > 0 ? product / Math.sqrt(spread * patternSquares) : 0
  })
}
