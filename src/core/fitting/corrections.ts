// The bends that a user adds to a fitted branch: values at even steps across the measured range.
import type { Range } from '../base'
import { type Curve, curveAt } from '../devices/curve'
import type { Branch } from '../devices/device-model'
import type { MeasuredDevice } from '../devices/measured-settings'

const knotsOf = ([low, high]: Range, correction: number[]) =>
  correction.map((_, i) => low + ((high - low) * i) / (correction.length - 1))

export function corrected(curve: Curve, range: Range, correction?: number[]): Curve {
  if (!correction) return curve
  const shift = { drive: knotsOf(range, correction), response: correction }
  const drive = [...new Set([...curve.drive, ...shift.drive])].sort((a, b) => a - b)
  return { drive, response: drive.map((v) => curveAt(curve, v) + curveAt(shift, v)) }
}

/** A branch that the study gives, with its correction in place of the one that it holds already. */
export function correctGivenBranch(device: MeasuredDevice, branch: Branch, range: Range): Curve | undefined {
  const [curve, wanted] = [device[`branch${branch}`], device[`correction${branch}`]]
  if (!curve) return undefined
  // Studies resolved before `included` was kept are known by what the fit left in them.
  const isOldFit = !device.included && device.file && device.magnitude !== undefined
  const holdsKnots = wanted && knotsOf(range, wanted).every((v) => curve.drive.includes(v))
  const held = isOldFit && holdsKnots ? wanted : device.included?.[`correction${branch}`]
  if (String(held) === String(wanted)) return curve
  return corrected(
    corrected(
      curve,
      range,
      held?.map((shift) => -shift),
    ),
    range,
    wanted,
  )
}
