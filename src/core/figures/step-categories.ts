import { formatSpread, measureSpread, sum } from '../base'
import type { FigureSettings } from '../study/figure-settings'
import { FIRST_THRESHOLD_STEP } from '../study/measures'
import type { Metric } from '../tasks/metric'
import { INK, PALE } from './colors'
import type { Box, Panel } from './figure'
import { categoryScale, fitScale } from './scale'

const MOST_CATEGORIES = 11

/** The masks of each step. The latest steps, which are rare, share the last category. */
export function groupByStep(steps: number[]) {
  const distinct = [...new Set(steps)].sort((a, b) => a - b)
  return distinct.slice(0, MOST_CATEGORIES).map((step, c) => {
    const isPooled = c === MOST_CATEGORIES - 1 && distinct.length > MOST_CATEGORIES
    const masks = [...steps.keys()].filter((mask) => (isPooled ? steps[mask] >= step : steps[mask] === step))
    return { label: isPooled ? `≥${step}` : String(step), masks }
  })
}

export type Category = { label: string; color: string; scores: number[] }

export function categorySummary(
  metric: Metric,
  categories: Category[],
  point: number,
  settings: FigureSettings,
): Panel {
  const spreads = categories.map(({ scores }) => measureSpread(scores))
  const total = sum(spreads.map(({ n }) => n))
  const shares = spreads.map(({ n }) => (100 * n) / total)
  const labels = categories.map(({ label }) => label)
  const hint = (c: number) => ({ point, tip: `Step ${labels[c]}: ${formatSpread(spreads[c])}` })
  const shareScale = fitScale({ quantity: 'share', name: 'Share (%)' }, [0, ...shares], settings)
  const boxes = shares.map((share, c): Box => {
    return {
      from: [c - 0.4, shareScale.log ? shareScale.min : 0],
      to: [c + 0.4, share],
      color: PALE,
      ...hint(c),
    }
  })
  const quartiles = spreads.flatMap(({ q25, q75 }) => [q25, q75])
  return {
    key: `${metric.id} by step`,
    metric: metric.id,
    x: {
      ...categoryScale(FIRST_THRESHOLD_STEP.id, FIRST_THRESHOLD_STEP.label, labels, settings),
      isCounted: true,
    },
    y: fitScale({ quantity: 'category median', name: metric.label }, quartiles, settings),
    secondY: { scale: shareScale, marks: [{ kind: 'boxes', boxes }] },
    marks: [
      { kind: 'whiskers', whiskers: spreads.map(({ q25, q75 }, x) => ({ x, low: q25, high: q75 })) },
      {
        kind: 'dots',
        color: INK,
        size: 0.24,
        dots: spreads.map(({ median }, c) => ({ at: [c, median], ...hint(c) })),
      },
    ],
  }
}
