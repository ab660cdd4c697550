// How the device fares against its baselines, and whether they met on equal terms.
import { applicable, formatList, formatNumber, highest } from '../base'
import { recordedOf } from '../devices/registry'
import { playedOwnInput } from '../study/own-input'
import { type Baseline, referenceId } from '../study/references'
import type { Study } from '../study/schema'
import { nameOfReference } from '../study/score-columns'
import { listCorners } from '../study/sweep'
import { isBetter } from '../tasks/metric'
import { scoringOf } from '../tasks/registry'
import { errorAt, type RunResults, spreadsOf } from './summary'

/** The baselines that compute nothing, so that losing to one means that the device is of no use for the task. */
const TRIVIAL = {
  persistence: 'persistence',
  linear: 'a linear device',
  history: 'a line through past inputs',
}
/** Closer scores than this share count as a tie, and so do those within a standard error. */
const TIE = 0.01
const MOST_LOSSES = 3

/** The errors on which the device loses to a baseline at every point, with its best point's scores. */
function listLosses(results: RunResults, baseline: Baseline): string[] {
  const { headline, metrics } = scoringOf(results.study.task)
  return (headline.isMoreBetter ? [headline] : metrics).flatMap((metric) => {
    const levels = spreadsOf(results, referenceId(baseline, metric.id))
    const pairs = spreadsOf(results, metric.id).flatMap((own, point) =>
      own && levels[point]
        ? [{ own: own.median, level: levels[point].median, error: errorAt(results, point, metric.id) ?? 0 }]
        : [],
    )
    const isLost = ({ own, level, error }: (typeof pairs)[number]) =>
      isBetter(metric, level, own) &&
      Math.abs(own - level) > Math.max(error, TIE * Math.max(Math.abs(level), +metric.isMoreBetter))
    if (pairs.length === 0 || !pairs.every(isLost)) return []
    const best = highest(pairs, ({ own }) => (metric.isMoreBetter ? own : -own))
    return `${metric.label} is ${formatNumber(best.own, 3)}${pairs.length > 1 ? ' at best' : ''}, against ${formatNumber(best.level, 3)}`
  })
}

/** The baselines that are read out perfectly, where the device is not. The mean curve shares its read-out, and persistence has none. */
function listNoiseless(study: Study): Baseline[] {
  const isNoisy = ({ device, readout }: Study) =>
    recordedOf(device) ?? (readout.noise > 0 || readout.bits > 0)
  return listCorners(study).some(isNoisy)
    ? study.baselines.filter((name) => name !== 'no-hysteresis' && name !== 'persistence')
    : []
}

export function describeBaselines(results: RunResults): string[] {
  const { study } = results
  const unsaid = new Set(listNoiseless(study))
  const defeats = (Object.entries(TRIVIAL) as [Baseline, string][]).map(([baseline, name]) => {
    const losses = study.baselines.includes(baseline) ? listLosses(results, baseline) : []
    const winner = baseline === 'linear' && playedOwnInput(study) ? 'the input alone' : name
    return (
      losses.length > 0 &&
      `The device does worse than ${winner}: ${losses.slice(0, MOST_LOSSES).join('; ')}.${unsaid.delete(baseline) ? ' Unlike the device, that baseline has no read-out noise.' : ''}`
    )
  })
  const others = [...unsaid].map((name) => `“${nameOfReference(name, study)}”`)
  return applicable([
    ...defeats,
    others.length > 0 &&
      `Unlike the device, ${formatList(others)} ${others.length > 1 ? 'have' : 'has'} no read-out noise.`,
  ])
}
