// Runs a fitted Preisach model in constant time a step, from a table and a stack of the drive's past turning points.
import type { Range } from '../base'
import type { DeviceState, Side } from './device-model'
import { type PreisachFit, staircaseAt, withFilling } from './play-operators'

const CELLS = 256
const ROW = CELLS + 1

/** On an even grid of z. */
export interface EverettTable {
  range: Range
  /** The response of the reversible part, and of all relays switched down. */
  floor: Float64Array
  /** At (top, bottom): what the relays add as the drive rises from `bottom` to `top`, and take away as it falls back. */
  rises: Float64Array
}

const tables = new WeakMap<PreisachFit, Map<number, EverettTable>>()

function tabulate({ range, level, operators }: PreisachFit): EverettTable {
  const grid = new Float64Array(ROW).map((_, i) => (2 * i) / CELLS - 1)
  const floor = new Float64Array(ROW).fill(level)
  const rises = new Float64Array(ROW * ROW)
  for (const operator of operators) {
    const { radius } = operator
    const [rising, falling] = [-radius, radius].map((shift) =>
      grid.map((z) => staircaseAt(operator, z + shift)),
    )
    for (let top = 0; top < ROW; top++) {
      floor[top] += radius === 0 ? rising[top] : falling[0]
      for (let bottom = 0; radius > 0 && grid[bottom] + 2 * radius < grid[top]; bottom++)
        rises[top * ROW + bottom] += rising[top] - falling[bottom]
    }
  }
  return { range, floor, rises }
}

export function everettTableOf(fit: PreisachFit, filling = 0): EverettTable {
  const known = tables.get(fit) ?? new Map<number, EverettTable>()
  if (!known.has(filling)) tables.set(fit, known.set(filling, tabulate(withFilling(fit, filling))))
  return known.get(filling)!
}

/** Saturated at one end, or demagnetised by ever smaller cycles around the middle of the range. */
export type History = Side | 'demagnetised'

export function startPreisach(
  { range: [low, high], floor, rises }: EverettTable,
  history: History,
): DeviceState {
  const cellsPerDrive = CELLS / (high - low)
  // Places are in cells, and stop just short of the last line of the grid.
  const placeOf = (v: number) => Math.max(0, Math.min(CELLS * (1 - 1e-15), (v - low) * cellsPerDrive))
  function riseBetween(top: number, bottom: number): number {
    const i = top | 0
    const j = bottom | 0
    const at = i * ROW + j
    const lower = rises[at] + (bottom - j) * (rises[at + 1] - rises[at])
    const upper = rises[at + ROW] + (bottom - j) * (rises[at + ROW + 1] - rises[at + ROW])
    return lower + (top - i) * (upper - lower)
  }

  // The turning points that still count, minima at even depths, each with what the relays gave there.
  const turns = [0]
  const sums = [0]
  let depth = 0
  let present = 0
  let presentSum = 0
  function moveTo(place: number): number {
    if (depth % 2 === 0 ? place < present : place > present) {
      turns[++depth] = present
      sums[depth] = presentSum
    }
    // Wiping out: to pass an earlier turning point closes its minor loop, as if that had never been.
    while (depth >= 2 && (depth % 2 === 0 ? place >= turns[depth - 1] : place <= turns[depth - 1])) depth -= 2
    present = place
    const change = depth % 2 === 0 ? riseBetween(place, turns[depth]) : -riseBetween(turns[depth], place)
    return (presentSum = sums[depth] + change)
  }

  if (history !== 'low') moveTo(placeOf(high))
  if (history === 'demagnetised')
    for (let cell = 0; cell <= CELLS / 2; cell++) {
      moveTo(cell)
      moveTo(CELLS - cell - 0.5)
    }
  return {
    advance(drives, responses, first, end, noise) {
      for (let j = first; j < end; j++) {
        const place = placeOf(drives[j])
        const i = place | 0
        responses[j] =
          floor[i] + (place - i) * (floor[i + 1] - floor[i]) + moveTo(placeOf(drives[j] - noise[j]))
      }
    },
  }
}
