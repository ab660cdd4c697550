// The one list of checks. The form, a run's page, the command line and the library all show what it finds.
import { InputError } from '../../base'
import { fitterOf } from '../../fitting/registry'
import { measureKinds } from '../../study/measures'
import { isMeaningless } from '../../study/score-columns'
import type { Check, Subject, Warning } from './check'
import {
  bestDriveNeverSwitches,
  beyondMeasuredRange,
  neverSwitches,
  sweepEndNeverSwitches,
} from './drive-checks'

const doubtfulFit: Check = ({ study: { device }, series }) => {
  const table = series?.data.device
  return (table && fitterOf(device)?.findDoubts?.(device, table)) ?? []
}

const measureNeedsThresholds: Check = ({ study }) =>
  study.measures
    .filter((measure) => isMeaningless(measure, study))
    .map(
      (measure) =>
        `This device has no single pair of thresholds, so the measure "${measureKinds[measure].label}" has no meaning for it. Remove that measure.`,
    )

const solvedBySvd: Check = ({ scores }) =>
  scores && scores.svdFallbacks > 0
    ? [
        `${scores.svdFallbacks} of ${scores.done} trainings were solved by SVD, which is slow. A larger ridge λ (readout.ridge) avoids it.`,
      ]
    : []

/** By their codes, which docs/warnings.md lists. */
const checks: Record<string, Check> = {
  'beyond-measured-range': beyondMeasuredRange,
  'never-switches': neverSwitches,
  'sweep-end-never-switches': sweepEndNeverSwitches,
  'best-drive-never-switches': bestDriveNeverSwitches,
  'doubtful-fit': doubtfulFit,
  'measure-needs-thresholds': measureNeedsThresholds,
  'solved-by-svd': solvedBySvd,
}

export function findWarnings(subject: Subject): Warning[] {
  return Object.entries(checks).flatMap(([code, check]) => {
    try {
      return check(subject).map((message) => ({ code, message }))
    } catch (error) {
      // A series that cannot be made, for example, fails the run itself with this same message.
      if (error instanceof InputError) return []
      throw error
    }
  })
}
