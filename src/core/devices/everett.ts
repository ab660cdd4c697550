// Runs a fitted Preisach model in constant time a step, from a table and a stack of the drive's past turning points.
import { counting, keepRecent, once, type Range, width } from '../base'
import { type DeviceKernel, everettKernel } from '../base/kernels/device-layouts'
import { type DeviceModel, type DeviceState, play, type Side } from './device-model'
import { type PreisachFit, staircaseAt, withFilling } from './play-operators'

const CELLS = 256
const ROW = CELLS + 1

/** On an even grid of z. */
interface EverettTable {
  range: Range
  /** The response of the reversible part, and of all relays switched down. */
  floor: Float64Array
  /** At (top, bottom): what the relays add as the drive rises from `bottom` to `top`, and take away as it falls back. */
  rises: Float64Array
}

function tabulate({ range, level, operators }: PreisachFit): EverettTable {
  const grid = new Float64Array(ROW).map((_, i) => (2 * i) / CELLS - 1)
  const floor = new Float64Array(ROW).fill(level)
  const rises = new Float64Array(ROW * ROW)
  const parts = operators.flatMap(({ radius, spacing, heights, radii = [radius] }) =>
    radii.map((own) => ({ radius: own, spacing, heights: heights.map((height) => height / radii.length) })),
  )
  for (const operator of parts) {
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
  return { range: [...range], floor, rises }
}

/** Saturated at one end, or demagnetised by ever smaller cycles around the middle of the range. */
type History = Side | 'demagnetised'

/** The rise between two places on the grid, by bilinear interpolation. */
function riseBetween(rises: Float64Array, top: number, bottom: number): number {
  const i = top | 0
  const j = bottom | 0
  const at = i * ROW + j
  const lower = rises[at] + (bottom - j) * (rises[at + 1] - rises[at])
  const upper = rises[at + ROW] + (bottom - j) * (rises[at + ROW + 1] - rises[at + ROW])
  return lower + (top - i) * (upper - lower)
}

/** Places are in cells, and stop just short of the last line of the grid. */
const LAST_PLACE = CELLS * (1 - 1e-15)
const onGrid = (place: number) => (place > 0 ? (place < LAST_PLACE ? place : LAST_PLACE) : 0)

class PreisachState implements DeviceState {
  /** The turning points that still count, minima at even depths, and after them the present place. */
  private readonly turns = [0, 0]
  /** What the relays gave at each. */
  private readonly sums = [0, 0]
  private depth = 0

  constructor(private readonly table: EverettTable) {}

  advance(
    drives: Float64Array,
    responses: Float64Array,
    first: number,
    end: number,
    noise: Float64Array,
  ): void {
    const { turns, sums } = this
    const { range, floor, rises } = this.table
    const low = range[0]
    const cellsPerDrive = CELLS / (range[1] - low)
    let { depth } = this
    for (let j = first; j < end; j++) {
      const place = onGrid((drives[j] - noise[j] - low) * cellsPerDrive)
      // At even depths the drive is rising. When it turns, the present place becomes a turning point.
      if (depth & 1 ? place > turns[depth + 1] : place < turns[depth + 1]) depth++
      const isFalling = depth & 1
      // Wiping out: to pass an earlier turning point closes its minor loop, as if that had never been.
      while (depth >= 2 && (isFalling ? place <= turns[depth - 1] : place >= turns[depth - 1])) depth -= 2
      const sum =
        sums[depth] +
        (isFalling ? -riseBetween(rises, turns[depth], place) : riseBetween(rises, place, turns[depth]))
      turns[depth + 1] = place
      sums[depth + 1] = sum
      const own = onGrid((drives[j] - low) * cellsPerDrive)
      const i = own | 0
      responses[j] = floor[i] + (own - i) * (floor[i + 1] - floor[i]) + sum
    }
    this.depth = depth
  }

  /** A kernel that goes on from this state. */
  toKernel(): DeviceKernel {
    const { range, floor, rises } = this.table
    return everettKernel(
      { low: range[0], cellsPerDrive: CELLS / width(range), lastPlace: LAST_PLACE, floor, rises },
      counting(0, this.depth + 1).map((i) => [this.turns[i], this.sums[i]]),
    )
  }
}

function startPreisach(table: EverettTable, history: History): PreisachState {
  const state = new PreisachState(table)
  const [low, high] = table.range
  const shrinking = (cell: number) =>
    [cell, CELLS - cell - 0.5].map((place) => low + ((high - low) * place) / CELLS)
  if (history !== 'low') play(state, [high])
  if (history === 'demagnetised') play(state, counting(0, CELLS / 2).flatMap(shrinking))
  return state
}

function modelOf(table: EverettTable): DeviceModel {
  return {
    start: () => startPreisach(table, 'demagnetised'),
    kernel: once(() => startPreisach(table, 'demagnetised').toKernel()),
    stepNanoseconds: 8,
    loop: { opening: table.range, startSaturated: (side) => startPreisach(table, side) },
  }
}

/** Enough for a fit and its rivals, which each of a device's studies holds a copy of. */
const recentModels = keepRecent<typeof tabulate, DeviceModel>(16)

export const preisachModel = (fit: PreisachFit, filling = 0) =>
  recentModels(tabulate, [fit, filling], () => modelOf(tabulate(withFilling(fit, filling))))
