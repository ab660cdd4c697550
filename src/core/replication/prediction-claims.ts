import { formatCount, formatFixed, formatNumber, median } from '../base'
import { FIRST_THRESHOLD_STEP } from '../study/measures'
import { referenceId } from '../study/references'
import { errorsAbove, medianAt, spreadAt, verdictOf, type Claim, type Evidence } from './claim'
import { kruskalWallis } from './kruskal-wallis'

/** `level` and `length` are as the paper prints them. The margin allows for another trajectory. */
const TASKS = [
  {
    name: 'Lorenz z',
    metric: 'nrmse:z',
    linear: 'linearLorenz',
    map: 'fig5a',
    level: 0.182,
    margin: 0.003,
    length: 3,
  },
  {
    name: 'Mackey-Glass',
    metric: 'nrmse:x',
    linear: 'linearMackeyGlass',
    map: 'fig5b',
    level: 0.6,
    margin: 0.006,
    length: 2,
  },
] as const

type Task = (typeof TASKS)[number]

function linearLevel(evidence: Evidence, { name, metric, linear, level, margin, length }: Task): Claim[] {
  const run = evidence[linear]
  const measured = medianAt(run, metric, 100)
  const unsettled = run.axes[0].values.filter(
    (at) => Math.abs(medianAt(run, metric, at) / measured - 1) > 0.001,
  )
  const settled = Math.min(...run.axes[0].values.filter((at) => unsettled.every((other) => other < at)))
  return [
    {
      on: [linear],
      claim: `The linear device's NRMSE on ${name} is ${formatFixed(level, 3)}`,
      measured: formatFixed(measured, 4),
      tolerance: `Within ${margin}`,
      verdict: verdictOf(Math.abs(measured - level) <= margin),
    },
    {
      on: [linear],
      claim: `The linear level on ${name} saturates at M = ${length}`,
      measured: `Saturates at M = ${settled}. For M = 1, 2, 3: ${[1, 2, 3].map((at) => formatFixed(medianAt(run, metric, at), 4)).join(', ')}`,
      tolerance: `From M = ${length}, and no sooner, within 0.1% of the level at M = 100; loosely, if sooner`,
      verdict: verdictOf(settled === length, settled < length),
    },
  ]
}

function goodDiagonals(evidence: Evidence, { name, metric, map }: Task): Claim {
  const run = evidence[map]
  const [slopes, offsets] = run.axes.map(({ values }) => values)
  // The two zero lines are poor for another reason, and would flatter the diagonals.
  const cells = slopes
    .flatMap((a1) => offsets.map((b1) => ({ a1, b1, median: medianAt(run, metric, a1, b1) })))
    .filter(({ a1, b1 }) => a1 !== 0.5 && b1 !== 0)
  const isDiagonal = ({ a1, b1 }: (typeof cells)[number]) =>
    Math.abs(Math.abs(a1 - 0.5) - Math.abs(b1)) < 1e-9
  const [on, off] = [true, false].map((side) =>
    median(cells.filter((cell) => isDiagonal(cell) === side).map((cell) => cell.median)),
  )
  return {
    on: [map],
    claim: `${name} is best along the diagonals |a₁ − a₂| = |b₁|`,
    measured: `Median NRMSE ${formatNumber(on)} on them and ${formatNumber(off)} off them, a gain of ${formatFixed(100 * (1 - on / off), 1)}%`,
    tolerance: 'A gain of at least 5%, the two zero lines left out; loosely, any gain',
    verdict: verdictOf(on <= 0.95 * off, on < off),
  }
}

const PAPER_SHARE = { count: 656, masks: 2000 }
const SMALLEST_GROUP = 5

function firstThresholdClaims({ fig6 }: Evidence): Claim[] {
  const { [FIRST_THRESHOLD_STEP.id]: steps = [], 'nrmse:x': errors = [] } = fig6.masks?.scores ?? {}
  const count = steps.filter((step) => step === 0).length
  const pooled = (count + PAPER_SHARE.count) / (steps.length + PAPER_SHARE.masks)
  const deviation = Math.sqrt(pooled * (1 - pooled) * (1 / steps.length + 1 / PAPER_SHARE.masks))
  const z = (count / steps.length - PAPER_SHARE.count / PAPER_SHARE.masks) / deviation
  const groups = [...new Set(steps)].map((step) => errors.filter((_, mask) => steps[mask] === step))
  const { h, freedom, p, effect } = kruskalWallis(groups.filter(({ length }) => length >= SMALLEST_GROUP))
  return [
    {
      on: ['fig6'],
      claim: 'Of 2,000 masks, 656 have a median first-threshold step of 0',
      measured: `${formatCount(count)} of ${formatCount(steps.length)} (z = ${formatFixed(z, 2)})`,
      tolerance: 'Both are samples, so a two-proportion test: |z| ≤ 2.58 (1% level)',
      verdict: verdictOf(Math.abs(z) <= 2.58),
    },
    {
      on: ['fig6'],
      claim: 'The error does not depend on the first-threshold step',
      measured: `H = ${formatFixed(h, 1)} with ${freedom} degrees of freedom, p = ${formatNumber(p, 2)}, ε² = ${formatNumber(effect, 2)}`,
      tolerance: `Kruskal-Wallis test over the steps with at least ${SMALLEST_GROUP} masks: p ≥ 0.01; loosely, if the step explains under 5% of the variance in rank (ε²)`,
      verdict: verdictOf(p >= 0.01, effect < 0.05),
    },
  ]
}

function noiseClaims({ fig7 }: Evidence): Claim[] {
  const metric = 'nrmse:z'
  const [noises, lengths] = fig7.axes.map(({ values }) => values)
  const error = (noise: number, length: number) => spreadAt(fig7, metric, noise, length)
  const listed = (at: number[]) =>
    lengths
      .map(
        (length) =>
          `M = ${length}: ${at.map((noise) => formatNumber(error(noise, length).median, 3)).join(', ')}`,
      )
      .join('; ')
  const clearly = Math.min(...lengths.map((length) => errorsAbove(error(0.1, length), error(0, length))))
  const growth = (noise: number) =>
    Math.min(...lengths.map((length) => error(noise, length).median / error(0, length).median))
  const level = (noise: number, length: number) =>
    medianAt(fig7, referenceId('linear', metric), noise, length)
  const nearest = Math.max(
    ...noises.flatMap((noise) => lengths.map((length) => error(noise, length).median / level(noise, length))),
  )
  return [
    {
      on: ['fig7'],
      claim: 'Threshold noise raises the error',
      measured: `For β = 0, 0.1, 1 at ${listed([0, 0.1, 1])}`,
      tolerance: 'Higher at β = 0.1 than at 0 by 3 standard errors, for both M; loosely, by any amount',
      verdict: verdictOf(clearly >= 3, clearly > 0),
    },
    {
      on: ['fig7'],
      claim: 'The error jumps as soon as there is noise',
      measured: `For β = 0, 0.01, 0.05, 0.1 at ${listed([0, 0.01, 0.05, 0.1])}`,
      tolerance:
        'Up by a quarter at β = 0.01, for both M; loosely, by β = 0.1, which is a steep but smooth rise',
      verdict: verdictOf(growth(0.01) >= 1.25, growth(0.1) >= 1.25),
    },
    {
      on: ['fig7'],
      claim: 'With noise up to 1 the error stays under the linear level',
      measured: `At most ${formatFixed(100 * nearest, 1)}% of the computed level, ${formatFixed(level(0, lengths[0]), 4)}`,
      tolerance: 'Every median below the level',
      verdict: verdictOf(nearest < 1),
    },
  ]
}

export function predictionClaims(evidence: Evidence): Claim[] {
  return [
    ...TASKS.flatMap((task) => linearLevel(evidence, task)),
    ...TASKS.map((task) => goodDiagonals(evidence, task)),
    ...firstThresholdClaims(evidence),
    ...noiseClaims(evidence),
  ]
}
