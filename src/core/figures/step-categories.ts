import { FIRST_THRESHOLD_STEP } from '../results/metric-names'
import { spreadOf } from '../results/statistics'
import { INK, PALE } from './colors'
import type { Box, Panel } from './figure'
import { quantityName } from './metrics'
import { formatSpread } from './numbers'
import { categoryScale, scaleOf } from './scale'
import type { FigureSettings } from './settings'

const MOST_CATEGORIES = 11

/** The masks of each step. The latest steps, which are rare, share the last category. */
export function categoriesOf(steps: number[]) {
  const distinct = [...new Set(steps)].sort((a, b) => a - b)
  return distinct.slice(0, MOST_CATEGORIES).map((step, c) => {
    const isPooled = c === MOST_CATEGORIES - 1 && distinct.length > MOST_CATEGORIES
    const masks = [...steps.keys()].filter((mask) => (isPooled ? steps[mask] >= step : steps[mask] === step))
    return { label: isPooled ? `≥${step}` : String(step), masks }
  })
}

export type Category = { label: string; color: string; scores: number[] }

export function categoryInset(
  metric: string,
  categories: Category[],
  point: number,
  settings: FigureSettings,
): Panel {
  const spreads = categories.map(({ scores }) => spreadOf(scores))
  const total = spreads.reduce((sum, { n }) => sum + n, 0)
  const shares = spreads.map(({ n }) => (100 * n) / total)
  const labels = categories.map(({ label }) => label)
  const hint = (c: number) => ({ point, tip: `Step ${labels[c]}: ${formatSpread(spreads[c])}` })
  const shareScale = scaleOf({ quantity: 'share', name: 'Share (%)' }, [0, ...shares], settings)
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
    key: `${metric} by step`,
    x: categoryScale(FIRST_THRESHOLD_STEP, quantityName([FIRST_THRESHOLD_STEP]), labels, settings),
    y: scaleOf({ quantity: 'category median', name: quantityName([metric]) }, quartiles, settings),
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
