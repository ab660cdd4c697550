// The panels that show how one mask came by its score, for the tasks that have any.
import { counting, formatCount, sum } from '../base'
import type { MaskDetail } from '../engine/single-mask'
import type { FigureSettings } from '../study/figure-settings'
import type { Confusion, Spectra } from '../tasks/training'
import { DISTINCT, INK, rampColor } from './colors'
import { type Box, breadthFor, type Figure, type Mark, type Panel, type XY } from './figure'
import { FORECAST_COLOR, freeRunPanels } from './free-run'
import { categoryScale, fitScale, horizontal } from './scale'

const BAR_STEPS = 64
const USUAL_CLASSES = 4

function confusionPanel({ classes, counts }: Confusion, mask: number, settings: FigureSettings): Panel {
  const cells = counts.flatMap((row, own) =>
    row.map((count, predicted) => ({
      at: [predicted, classes.length - 1 - own] as XY,
      count,
      share: count / (sum(row) || 1),
      tip: `${classes[own]} taken for ${classes[predicted]}: ${formatCount(count)} of ${formatCount(sum(row))}`,
    })),
  )
  const boxes = cells.map(({ at: [x, y], share, tip }): Box => ({
    from: [x - 0.5, y - 0.5],
    to: [x + 0.5, y + 0.5],
    color: rampColor(share, settings.palette),
    tip,
  }))
  const numbers = cells.map(({ at, count, share }) => ({
    at,
    count,
    color: share > 0.6 ? '#000000' : '#ffffff',
  }))
  const filled = { min: -0.5, max: classes.length - 0.5 }
  return {
    key: 'confusion',
    title: `Mask ${mask}`,
    x: { ...categoryScale('predicted class', 'Predicted class', classes, settings), ...filled },
    y: { ...categoryScale('true class', 'True class', [...classes].reverse(), settings), ...filled },
    breadth: breadthFor(classes.length, USUAL_CLASSES),
    colorBar: {
      scale: { quantity: 'class share', name: 'Share of the true class', min: 0, max: 1 },
      colors: counting(0, BAR_STEPS - 1).map((i) => rampColor((i + 0.5) / BAR_STEPS, settings.palette)),
      isPassed: [false, false],
    },
    marks: [
      { kind: 'boxes', boxes },
      { kind: 'counts', counts: numbers },
    ],
  }
}

const SPECTRA = [
  { key: 'kernel', name: 'Unlike streams', color: DISTINCT[2] },
  { key: 'generalisation', name: 'Streams that end alike', color: DISTINCT[1] },
] as const

function spectraPanel(spectra: Spectra, mask: number, settings: FigureSettings): Panel {
  const { kernel, generalisation, threshold } = spectra
  const count = Math.max(kernel.length, generalisation.length)
  const x = fitScale(
    { quantity: 'singular number', name: 'Number', isTight: true, wholeNumbers: true },
    [0, count + 1],
    settings,
  )
  return {
    key: 'spectra',
    title: `Mask ${mask}`,
    x,
    y: fitScale(
      { quantity: 'singular value', name: 'Singular value / largest', log: true },
      [threshold, ...kernel, ...generalisation],
      settings,
    ),
    marks: [
      { kind: 'line', points: horizontal(threshold, x), color: INK, dash: 'dotted' },
      ...SPECTRA.map(({ key, color }): Mark => ({
        kind: 'dots',
        dots: spectra[key].map((share, i) => ({ at: [i + 1, share] })),
        color,
        size: 0.2,
      })),
    ],
  }
}

export function taskPanels(
  { freeRun, confusion, spectra, realisation, clock }: MaskDetail,
  target: number,
  settings: FigureSettings,
): Pick<Figure, 'panels' | 'legend'> {
  if (confusion) return { panels: [confusionPanel(confusion, realisation, settings)], legend: [] }
  if (spectra)
    return {
      panels: [spectraPanel(spectra, realisation, settings)],
      legend: [
        ...SPECTRA.map(({ name, color }) => ({ name, color, swatch: 'dot' as const })),
        { name: 'Rank threshold', color: INK, swatch: 'dotted' },
      ],
    }
  if (!freeRun) return { panels: [], legend: [] }
  return {
    panels: freeRunPanels(freeRun, realisation, target, settings, clock),
    legend: [
      { name: 'True series', color: INK, swatch: 'solid' },
      { name: 'Forecast', color: FORECAST_COLOR, swatch: 'solid' },
    ],
  }
}
