// The rising and the falling readings, each as one curve.
import { counting, extentOf, overlapOf, type Range, sum, width } from '../../../base'
import { type Curve, curveAt } from '../../../devices/curve'
import { extendCurve, fitCurve } from './fit-curve'
import { fitSmoothCurve } from './smooth-curve'
import { type MeasuredTrace, readingRows } from '../../../measurements/traces'
import { addSample, joinSamples, noSamples, type Samples } from '../../../measurements/samples'

/** Enough to judge a curve by. */
const MOST_READINGS = 10_000

export const strideOf = (traces: MeasuredTrace[]) =>
  Math.ceil(sum(traces.map(({ drive }) => drive.length)) / MOST_READINGS)

function splitByDirection(traces: MeasuredTrace[], stride: number): [rising: Samples, falling: Samples] {
  const [rising, falling] = [noSamples(), noSamples()]
  for (const trace of traces) {
    const { drive, response } = trace
    for (const row of readingRows(trace).filter((_, i) => i % stride === 0))
      addSample(drive[row] < drive[row - 1] ? falling : rising, drive[row], response[row])
  }
  return [rising, falling]
}

const coversHalf = (range: Range) => (samples: Samples) => width(extentOf(samples.drive)) >= width(range) / 2

/** Each reading is first moved midway between the two sides, or the curve could zigzag from one to the other. */
export function fitMeanCurve(traces: MeasuredTrace[], range: Range, stride = 1): Curve {
  const sides = splitByDirection(traces, stride)
  if (!sides.every(coversHalf(range))) return extendCurve(fitSmoothCurve(joinSamples(...sides)), range)
  const [up, down] = sides.map((samples) => extendCurve(fitSmoothCurve(samples), range))
  const [rising, falling] = sides.map((own, side) => ({
    ...own,
    response: own.response.map(
      (y, i) => y + (0.5 - side) * (curveAt(down, own.drive[i]) - curveAt(up, own.drive[i])),
    ),
  }))
  return extendCurve(fitSmoothCurve(joinSamples(rising, falling)), range)
}

/** A lobe counts if, at one of so many drives, it opens by this share of the response's range and so many times the noise. */
const LOBE = { drives: 100, share: 0.05, deviations: 4 }

/** Whether a major loop is a figure of eight, with lobes that turn in opposite senses. */
export function crossesItself(traces: MeasuredTrace[], range: Range, noise: number): boolean {
  const sides = splitByDirection(traces, strideOf(traces))
  if (!sides.every(coversHalf(range))) return false
  const [low, high] = overlapOf(extentOf(sides[0].drive), extentOf(sides[1].drive))
  const [up, down] = sides.map((samples) => fitCurve(samples))
  const drives = counting(0, LOBE.drives).map((i) => low + ((high - low) * i) / LOBE.drives)
  const [least, most] = extentOf(drives.map((v) => curveAt(down, v) - curveAt(up, v)))
  const size = width(extentOf([...up.response, ...down.response]))
  return Math.min(-least, most) > Math.max(LOBE.share * size, LOBE.deviations * noise)
}
