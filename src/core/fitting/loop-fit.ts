import type { Range } from '../base'
import type { Branch, Lines, Thresholds } from '../devices/device-model'
import type { LoopModel } from './loop-model'

/** Two branches fitted to a sweep. Everything is in the units of the data. */
export interface LoopFit extends LoopModel {
  /** The branch on which the measurement started. */
  initialBranch: Branch
  driveRange: Range
  /** Whole cycles. */
  cycles: number
  /** In order, for each sweep that locates its threshold. The two lists may differ in length, or be empty. */
  thresholdsByCycle: { low: number[]; high: number[] }
  /** The pooled standard deviation of the thresholds. Absent unless two cycles or more locate one. */
  thresholdSpread?: number
  /** The standard deviation of one reading. */
  noise: number
  /** NRMSE of the replayed model, without the outliers. */
  fitError: number
  /** The nearest two-branch linear model. */
  lines: Lines & Thresholds & { fitError: number }
  /** False when the opening is within the noise. Both branches are then the same curve. */
  hasHysteresis: boolean
  /** Whether the loop closes gradually at both ends, so that its thresholds are only nominal. */
  isGradual: boolean
  /** Whether the response jumps at either threshold. */
  hasJump: boolean
  /** Whether the sign of the response was restored. */
  magnitude: boolean
  /** Every reading, with its sign restored. */
  response: number[]
  /** The indices of the readings that were set aside. */
  outliers: number[]
  notes: string[]
  /** The notes that put the model in doubt. A study of this device warns of them. */
  doubts: string[]
}
