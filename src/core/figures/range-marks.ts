// How a plausible range is drawn: pale, and within dotted lines, so that nobody takes it for the spread over masks.
import { GREY } from './colors'
import type { LegendEntry, Mark, XY } from './figure'

export const RANGE_LEGEND: LegendEntry = { name: 'Plausible range', color: GREY, swatch: 'dotted' }
export const RANGE_CAPTION =
  'Dotted lines bound the plausible range, which is the uncertainty of the prediction.'

/** Both edges run from left to right. */
export const rangeMarks = (lower: XY[], upper: XY[], color: string): Mark[] => [
  { kind: 'area', outline: [...lower, ...upper.toReversed()], color, opacity: 0.1 },
  ...[lower, upper].map((points): Mark => ({ kind: 'line', points, color, dash: 'dotted', weight: 0.8 })),
]
