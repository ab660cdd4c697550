// Places one panel's plot, ticks and names. All lengths are in units of the font size.
import type { Panel, Scale, Tick } from '../figure'
import { LINE_HEIGHT, type MeasureText, shortened, wrapped } from './text'
import { chooseTicks, withEndTicks } from './ticks'

export interface Rect {
  x: number
  y: number
  width: number
  height: number
}

export interface Margins {
  left: number
  right: number
  top: number
  bottom: number
}

export interface Ruler {
  scale: Scale
  ticks: Tick[]
  name: string[]
  /** From the axis to the near side of its name. */
  nameGap: number
}

export interface Frame {
  panel: Panel
  heading: string[]
  x: Ruler
  y: Ruler
  /** A second vertical axis or the colour bar. */
  right?: Ruler
  margins: Margins
}

export const TICK_LENGTH = 0.35
export const LABEL_GAP = 0.6
export const BAR_GAP = 0.6
export const BAR_WIDTH = 0.8
export const HEADING_GAP = 0.7
const NAME_GAP = 0.4
const EDGE = 0.5

function depthOf({ nameGap, name }: Ruler): number {
  return nameGap + name.length * LINE_HEIGHT + EDGE
}

function verticalRuler(
  scale: Scale,
  height: number,
  measure: MeasureText,
  isPassed?: [boolean, boolean],
): Ruler {
  const inner = chooseTicks(scale, height, () => (scale.ticks ? 1.05 : 2))
  const ticks = isPassed ? withEndTicks(inner, scale, height, isPassed) : inner
  const widest = Math.max(0, ...ticks.map(({ label }) => measure(label)))
  return {
    scale,
    ticks,
    name: wrapped(scale.name, height + 1, measure),
    nameGap: LABEL_GAP + widest + NAME_GAP,
  }
}

function horizontalRuler(scale: Scale, width: number, measure: MeasureText): Ruler {
  const gap = scale.ticks ? 0.3 : 1.1
  // A bar must keep its name, so a long one is cut rather than left out.
  const slot = Math.max(2.5, width / (scale.max - scale.min) - gap - 0.01)
  const named = scale.ticks?.map(({ value, label }) => ({ value, label: shortened(label, slot, measure) }))
  const ticks = chooseTicks({ ...scale, ticks: named }, width, (label) => measure(label) + gap)
  return { scale, ticks, name: wrapped(scale.name, width + 1, measure), nameGap: LABEL_GAP + 1 + NAME_GAP }
}

/** What a panel needs around a plot of this size. */
export function layOutFrame(
  panel: Panel,
  heading: string,
  width: number,
  height: number,
  measure: MeasureText,
): Frame {
  const x = horizontalRuler(panel.x, width, measure)
  const y = verticalRuler(panel.y, height, measure)
  const rightScale = (panel.colorBar ?? panel.secondY)?.scale
  const right = rightScale && verticalRuler(rightScale, height, measure, panel.colorBar?.isPassed)
  const beside = right ? depthOf(right) + (panel.colorBar ? BAR_GAP + BAR_WIDTH : 0) : 0
  const overhang = panel.x.ticks ? 0 : measure(x.ticks.at(-1)?.label ?? '') / 2
  const lines = wrapped(heading, width + beside, measure)
  const margins = {
    left: depthOf(y),
    right: Math.max(beside, overhang + EDGE),
    top: lines.length * LINE_HEIGHT + HEADING_GAP + EDGE,
    bottom: depthOf(x),
  }
  return { panel, heading: lines, x, y, right, margins }
}
