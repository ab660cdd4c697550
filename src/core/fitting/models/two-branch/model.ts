// A switch between two curves (Jaurigue and Lüdge, 2025, whose curves are straight):
//   b ← 1 if V > high, 2 if V < low, and else as it was;   I = branch_b(V).
// fit-branches.ts finds the thresholds and the curves, and docs/measured-loops.md gives the method.
import { counting, keepRecent, median, width } from '../../../base'
import { findLoopRange } from '../../../devices/device-model'
import { describeSwitching } from '../../../devices/switching'
import type { Measurements } from '../../../measurements/read-measurements'
import { withLag } from '../../../measurements/traces'
import { measureError } from '../../cross-validate'
import { defineModel, type Training } from '../../model'
import { corrected } from './corrections'
import { reviewLoop } from './findings'
import { fitBranches, type LoopFit } from './fit-branches'
import { asDevice, replay, replayError } from './loop-model'

/** A jump may come within so many spreads of its threshold, plus this share of the range. */
const JUMP_ZONE = { spreads: 2, share: 0.02 }

/** Two branches can retrace any gradual major loop, and then are far off on its minor loops. */
const retraces = ({ isGradual }: LoopFit, { holdOut }: Training) => holdOut.isMajorLoopOnly && isGradual

// A form fits again at each keystroke, with the thresholds left open and with those that it found.
const recentFits = keepRecent<Measurements, LoopFit>(3)

export const twoBranch = defineModel<LoopFit>({
  id: 'two-branch',
  names: { label: 'Two branches', short: 'two branches', formal: 'a model with two branches' },
  fit: ({ traces, range }) => fitBranches(traces, range, {}, true),
  // A fold can take away the only whole loop.
  maySkipFolds: true,
  predict: ({ model }, traces) => traces.map((trace) => replay(model, trace)),
  refine(measurements, { thresholdLow, thresholdHigh, lag, correction1, correction2 }) {
    const fit = recentFits(measurements, [thresholdLow, thresholdHigh, lag], () =>
      fitBranches(withLag(measurements.traces, lag), measurements.range, { thresholdLow, thresholdHigh }),
    )
    const branch1 = corrected(fit.model.branch1, fit.driveRange, correction1)
    const branch2 = corrected(fit.model.branch2, fit.driveRange, correction2)
    const model = { ...fit.model, branch1, branch2 }
    return { ...fit, model, fitError: replayError(model, fit.records) }
  },
  toDevice: ({ model, driveRange }) => ({
    ...model,
    responseRange: findLoopRange(asDevice(model), driveRange),
  }),
  retraces,
  // The thresholds as far apart, and as close together, as the sweeps allow.
  alternatives(fit) {
    const { model, sweeps, hasJump, thresholdSpread = 0 } = fit
    if (!sweeps || !hasJump) return []
    const { drive } = sweeps.loop
    const doubt = Math.max(
      thresholdSpread,
      median(drive.map((v, k) => Math.abs(v - drive[k - 1])).filter(Boolean)) / 2,
    )
    return [doubt, -Math.min(doubt, (model.thresholdHigh - model.thresholdLow) / 2)].map((move) => ({
      ...fit,
      model: { ...model, thresholdLow: model.thresholdLow - move, thresholdHigh: model.thresholdHigh + move },
    }))
  },
  misfitOf({ parameters: fit, heldOut, error }, training) {
    if (retraces(fit, training)) return Infinity
    if (!fit.hasJump) return error
    // Readings near a threshold are not scored: a real switch jumps at a slightly different drive in each cycle.
    const { traces, range, holdOut } = training
    const zone = JUMP_ZONE.spreads * (fit.thresholdSpread ?? 0) + JUMP_ZONE.share * width(range)
    const isClear = (v: number) =>
      [fit.model.thresholdLow, fit.model.thresholdHigh].every((threshold) => Math.abs(v - threshold) > zone)
    const byFold = counting(0, holdOut.count - 1).map((fold) =>
      measureError(traces, heldOut, (t, k) => holdOut.folds[t][k] === fold && isClear(traces[t].drive[k])),
    )
    // A cycle that turns right at a threshold may be on the wrong branch throughout, so the median fold counts.
    const usual = median(byFold.filter(Number.isFinite))
    return usual < error ? usual : error
  },
  review: reviewLoop,
  describeRule: describeSwitching,
})
