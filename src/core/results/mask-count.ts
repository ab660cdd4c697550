import { formatCount } from '../base'
import { recordedOf, skipsPoints } from '../devices/registry'
import { type RunResults, spreadsOf } from './summary'

/** How many masks the medians of these runs rest on, for a caption. A recording has just the one. */
export function describeMaskCount(...runs: RunResults[]): string {
  let [fewest, most] = [Infinity, 0]
  const reasons = new Set<string>()
  for (const results of runs)
    for (const spread of spreadsOf(results, results.metrics[0].id))
      if (!spread && results.isComplete)
        reasons.add(
          skipsPoints(results.study.device) ? 'whose drive could leave the measured range' : 'that diverged',
        )
      else [fewest, most] = [Math.min(fewest, spread?.n ?? 0), Math.max(most, spread?.n ?? 0)]
  const skipped = [...reasons].map((reason) => ` Points ${reason} are left out.`).join('')
  if (most === 0) return skipped.trim() || 'No mask has finished yet.'
  if (runs.every(({ study }) => recordedOf(study.device))) return ''
  return `Masks per point: ${fewest === most ? '' : `${formatCount(fewest)} to `}${formatCount(most)}.${skipped}`
}
