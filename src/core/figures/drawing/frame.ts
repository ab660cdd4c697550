// Places one panel's plot, ticks and names. All lengths are in units of the font size.
import type { Panel, Scale, Tick } from '../figure'
import { shareOf } from '../scale'
import { hasNames, LEAST_ROW, placeAcross, placeAlong, type PlacedNames } from './names'
import { LINE_HEIGHT, type MeasureText, widthOfLines, wrapped } from './text'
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
  /** The ticks' labels, if they are names and fit. */
  names?: PlacedNames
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

/** The size of a plot, and how far the names of its categories may reach from it. */
interface Room {
  width: number
  height: number
  reach: number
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
  { height, reach }: Room,
  measure: MeasureText,
  isPassed?: [boolean, boolean],
): Ruler {
  const names = hasNames(scale) ? placeAcross(scale, height, reach, measure) : undefined
  const inner = hasNames(scale)
    ? scale.ticks!
    : chooseTicks(scale, height, () => (scale.ticks ? LEAST_ROW : 2))
  const ticks = isPassed ? withEndTicks(inner, scale, height, isPassed) : inner
  const depth = hasNames(scale)
    ? (names?.depth ?? 0)
    : widthOfLines(
        ticks.map(({ label }) => label),
        measure,
      )
  return {
    scale,
    ticks,
    names,
    name: wrapped(scale.name, height + 1, measure),
    nameGap: LABEL_GAP + depth + NAME_GAP,
  }
}

function horizontalRuler(scale: Scale, { width, reach }: Room, measure: MeasureText): Ruler {
  const names = hasNames(scale)
    ? (placeAlong(scale, width, measure) ?? placeAcross(scale, width, reach, measure))
    : undefined
  const gap = scale.ticks ? 0.3 : 1.1
  const ticks = hasNames(scale) ? scale.ticks! : chooseTicks(scale, width, (label) => measure(label) + gap)
  const nameGap = LABEL_GAP + (names?.depth ?? 1) + NAME_GAP
  return { scale, ticks, names, name: wrapped(scale.name, width + 1, measure), nameGap }
}

/** How far the last label may pass the end of a horizontal axis. */
function overhangOf({ scale, ticks }: Ruler, width: number, measure: MeasureText): number {
  const last = ticks.at(-1)
  if (!last || hasNames(scale)) return 0
  const half = measure(last.label) / 2
  return scale.ticks && half < (1 - shareOf(scale, last.value)) * width + EDGE ? 0 : half
}

/** The least height of a plot at which the names of its upright axes take at most so many lines. */
export function heightForNames(panel: Panel, lines: number, measure: MeasureText): number {
  const names = [panel.y, (panel.colorBar ?? panel.secondY)?.scale].map((scale) => scale?.name ?? '')
  let length = Math.max(1, widthOfLines(names, measure) / lines)
  while (names.some((name) => wrapped(name, length, measure).length > lines)) length *= 1.05
  return length - 1
}

/** Whether the names of its categories have found no place. */
export const isCrowded = ({ x, y }: Frame) => [x, y].some(({ scale, names }) => hasNames(scale) && !names)

/** What a panel needs around a plot of this size. */
export function layOutFrame(panel: Panel, heading: string, room: Room, measure: MeasureText): Frame {
  const { width } = room
  const x = horizontalRuler(panel.x, room, measure)
  const y = verticalRuler(panel.y, room, measure)
  const rightScale = (panel.colorBar ?? panel.secondY)?.scale
  const right = rightScale && verticalRuler(rightScale, room, measure, panel.colorBar?.isPassed)
  const beside = right ? depthOf(right) + (panel.colorBar ? BAR_GAP + BAR_WIDTH : 0) : 0
  const lines = wrapped(heading, width + beside, measure)
  const margins = {
    left: depthOf(y),
    right: Math.max(beside, overhangOf(x, width, measure) + EDGE),
    top: lines.length * LINE_HEIGHT + HEADING_GAP + EDGE,
    bottom: depthOf(x),
  }
  return { panel, heading: lines, x, y, right, margins }
}
