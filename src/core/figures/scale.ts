import { scaleLinear } from 'd3-scale'
import { extentOf, type Range } from '../base'
import { type FigureSettings, scaleSettingsOf } from '../study/figure-settings'
import type { Axis } from '../study/sweep'
import type { Scale, XY } from './figure'
import { typeset } from './tex-label'

export interface ScaleRequest extends Pick<Scale, 'quantity' | 'name' | 'log' | 'wholeNumbers' | 'isDate'> {
  /** Ends exactly at the values, with no margin. */
  isTight?: boolean
}

/** The extent of the values that the scale can show, widened if they are all the same. */
function visibleExtent(values: number[], log?: boolean): Range {
  const [min, max] = extentOf(values.filter((value) => Number.isFinite(value) && (!log || value > 0)))
  if (min > max) return log ? [0.1, 1] : [0, 1]
  // Differences at the level of rounding would make an axis of noise.
  if (max - min > 1e-9 * Math.abs(max)) return [min, max]
  return log ? [min / 2, max * 2] : [min - (Math.abs(min) || 1) / 2, max + (Math.abs(max) || 1) / 2]
}

function withMargin([min, max]: Range, log?: boolean): number[] {
  if (log) return [min * (min / max) ** 0.05, max * (max / min) ** 0.05]
  const margin = (max - min) / 25
  // Capacities stray a little below zero, which should not cost the figure a whole tick of its height.
  if (min < 0 && min > -margin) return [-margin, max + margin]
  const [low, high] = scaleLinear([min, max], [0, 1]).nice(10).domain()
  return [low === 0 ? 0 : Math.min(low, min - margin), Math.max(high, max + margin)]
}

function labelOf({ quantity, name }: ScaleRequest, settings: FigureSettings): string {
  const { label } = scaleSettingsOf(settings, quantity)
  return label === undefined ? name : typeset(label)
}

/** A scale that holds the values, unless the user has set its limits. */
export function fitScale(request: ScaleRequest, values: number[], settings: FigureSettings): Scale {
  const { quantity, wholeNumbers, isDate, isTight } = request
  const chosen = scaleSettingsOf(settings, quantity)
  const log = chosen.log ?? request.log
  const extent = visibleExtent(values, log)
  const [low, high] = isTight ? extent : withMargin(extent, log)
  const usable = (limit?: number) => (log && limit !== undefined && limit <= 0 ? undefined : limit)
  const [lower, upper] = [usable(chosen.min), usable(chosen.max)]
  let [min, max] = [lower ?? low, upper ?? high]
  // One limit may have been set beyond all the values.
  if (min >= max && upper === undefined) max = log ? (min * high) / low : min + high - low
  else if (min >= max) min = log ? (max * low) / high : max - (high - low)
  return { quantity, name: labelOf(request, settings), min, max, log, wholeNumbers, isDate }
}

export function sweepScale(axis: Axis, values: number[], settings: FigureSettings): Scale {
  const wholeNumbers = axis.values.every(Number.isInteger) && axis.values.length > 2
  const request = { quantity: axis.parameter, name: axis.label, log: axis.scale === 'log', isTight: true }
  return fitScale({ ...request, wholeNumbers }, values, settings)
}

/** Whether labels such as "7" or "C₇" go up or down in steps of one, so that any can be told from its neighbours. */
function areCounted(labels: string[]): boolean {
  const parts = labels.map((label) => /^(\D?)(\d{1,4})$/.exec(label.normalize('NFKC')))
  const goBy = (step: number) =>
    parts.every((part, i) => part && part[1] === parts[0]![1] && +part[2] === +parts[0]![2] + i * step)
  return goBy(1) || goBy(-1)
}

/** One place for each label, at 0, 1, 2, … */
export function categoryScale(
  quantity: string,
  name: string,
  labels: string[],
  settings: FigureSettings,
): Scale {
  const ticks = labels.map((label, value) => ({ value, label }))
  return {
    quantity,
    name: labelOf({ quantity, name }, settings),
    min: -0.6,
    max: labels.length - 0.4,
    ticks,
    isCounted: areCounted(labels),
  }
}

/** From 0 at the scale's start to 1 at its end. Not finite for a value that a logarithmic scale lacks. */
export function shareOf({ min, max, log }: Scale, value: number): number {
  return log ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min)
}

type Limits = Pick<Scale, 'min' | 'max'>

/** The ends of a line from the bottom of a panel to its top, and of one from side to side. */
export const vertical = (x: number, y: Limits) => [y.min, y.max].map((end): XY => [x, end])
export const horizontal = (y: number, x: Limits) => [x.min, x.max].map((end): XY => [end, y])
