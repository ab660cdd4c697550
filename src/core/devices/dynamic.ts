// A device whose states each chase a target that depends on the drive:
//   dxᵢ/ds = kᵢ(z)·(gᵢ(z) − xᵢ),   response = c(z) + Σᵢ bᵢ(z)·xᵢ,
// where z is the drive, with its measured range mapped onto [−1, 1]. For a state that relaxes or creeps, s is the time.
// For one that is dragged along, as in friction (Dahl, 1976), s is the distance that z has travelled.
// c, bᵢ, gᵢ and ln kᵢ are Chebyshev series. Both kinds of state are solved exactly, for steps of any size.
import { chebyshevColumns, combineColumns, exp, once, type Range } from '../base'
import { dynamicKernel, type StateTables } from '../base/kernels/device-layouts'
import { type DeviceModel, type DeviceState, play, type Side } from './device-model'
import { toUnit } from './play-operators'

export type Clock = 'time' | 'travel'

/** How one state moves. */
export interface Chase {
  clock: Clock
  logRate: number[]
  target: number[]
}

export interface DynamicFit {
  driveRange: Range
  /** The usual time between two measured rows, which is the unit of the rates. Without times it is 1. */
  rowDuration: number
  base: number[]
  states: (Chase & { gain: number[] })[]
}

export const MOST_TERMS = 32
/** Each series is tabulated on an even grid of z. A drive's place on it is counted in cells. */
const CELLS = 256
const GRID = chebyshevColumns(
  new Float64Array(CELLS + 2).map((_, i) => Math.min(1, (2 * i) / CELLS - 1)),
  MOST_TERMS,
)

export const placeOf = (range: Range, v: number) => ((toUnit(range, v) + 1) * CELLS) / 2 || 0

function lookUp(table: Float64Array, place: number): number {
  const cell = place | 0
  return table[cell] + (place - cell) * (table[cell + 1] - table[cell])
}

/** e⁻ᵃ is tabulated with so many entries to a unit, as far as it matters. */
const DECAYS = { density: 64, reach: 40 }
const DECAY_TABLE = new Float64Array(DECAYS.density * DECAYS.reach).map((_, i) => exp(-i / DECAYS.density))

/** e⁻ᵃ for a ≥ 0, to 13 digits, and faster than `exp`. A fit spends most of its time here. */
function decay(a: number): number {
  if (!(a < DECAYS.reach)) return 0
  const entry = (a * DECAYS.density) | 0
  const r = entry / DECAYS.density - a
  return DECAY_TABLE[entry] * (1 + r * (1 + r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * (1 / 120))))))
}

/** A state's value `x`, and the place of the drive that it last saw. */
interface Memory {
  x: number
  place: number
}

interface Follower {
  tables: StateTables
  /** At rest under a first drive, or after a long way up to the high end or down to the low one. */
  begin(from: number | Side): Memory
  /** Writes the state after each of `count` drives. Durations are in rows. */
  follow(
    memory: Memory,
    places: Float64Array,
    durations: Float64Array,
    out: Float64Array,
    count: number,
  ): void
}

const placeAt = (from: number | Side) => (from === 'low' ? 0 : from === 'high' ? CELLS : from)
/** As a share of the range. */
const AT_END = 0.049
const MIDDLE: Range = [AT_END * CELLS, (1 - AT_END) * CELLS]

function followInTime(rates: Float64Array, targets: Float64Array): Follower {
  return {
    tables: { rates, targets, down: targets, up: targets },
    begin(from) {
      const place = placeAt(from)
      return { x: lookUp(targets, place), place }
    },
    follow(memory, places, durations, out, count) {
      let { x } = memory
      for (let j = 0; j < count; j++) {
        const target = lookUp(targets, places[j])
        out[j] = x = target + decay(durations[j] * lookUp(rates, places[j])) * (x - target)
      }
      memory.x = x
    },
  }
}

/** Every path in one direction closes in on the same one, so the major loop is tabulated, and only the gap to it is followed. */
function followInTravel(rates: Float64Array, targets: Float64Array): Follower {
  const [up, down, exponents] = [targets.slice(), targets.slice(), new Float64Array(CELLS + 2)]
  for (let i = 0; i < CELLS; i++) exponents[i + 1] = exponents[i] + (rates[i] + rates[i + 1]) / CELLS
  const across = (cell: number, x: number) => {
    const target = (targets[cell] + targets[cell + 1]) / 2
    return target + decay(exponents[cell + 1] - exponents[cell]) * (x - target)
  }
  function cycleFrom(x: number): number {
    up[0] = x
    for (let i = 0; i < CELLS; i++) up[i + 1] = across(i, up[i])
    down[CELLS] = up[CELLS]
    for (let i = CELLS - 1; i >= 0; i--) down[i] = across(i, down[i + 1])
    return down[0]
  }
  // A cycle takes x to a + q·x, so the major loop, which repeats, starts from a / (1 − q).
  const closing = 1 - exp(-2 * exponents[CELLS])
  cycleFrom(closing > 0 ? cycleFrom(0) / closing : targets[0])
  return {
    tables: { rates: exponents, targets, down, up },
    begin(from) {
      const place = placeAt(from)
      // The drive can only have reached an end from within the range.
      const path = place > MIDDLE[1] ? up : place < MIDDLE[0] ? down : targets
      return { x: lookUp(path, place), place }
    },
    follow(memory, places, _, out, count) {
      let { x, place } = memory
      for (let j = 0; j < count; j++) {
        const next = places[j]
        const path = next > place ? up : down
        const left = decay(Math.abs(lookUp(exponents, next) - lookUp(exponents, place)))
        out[j] = x = lookUp(path, next) + left * (x - lookUp(path, place))
        place = next
      }
      Object.assign(memory, { x, place })
    },
  }
}

/** A faster state is no different from one that follows at once, and could overflow. */
const MOST_LOG_RATE = 12

export function followerOf({ clock, logRate, target }: Chase): Follower {
  const rates = combineColumns(GRID, logRate)
  for (let i = 0; i < rates.length; i++) rates[i] = exp(Math.min(MOST_LOG_RATE, rates[i]))
  return (clock === 'time' ? followInTime : followInTravel)(rates, combineColumns(GRID, target))
}

export const dependsOnTime = ({ states }: { states: { clock: Clock }[] }) =>
  states.some(({ clock }) => clock === 'time')

/** Without a `stepDuration`, a step lasts as long as a measured row did. */
export function dynamicModel(fit: DynamicFit, stepDuration = fit.rowDuration): DeviceModel {
  const { driveRange, rowDuration, states } = fit
  const [base, followers] = [combineColumns(GRID, fit.base), states.map(followerOf)]
  const gains = states.map(({ gain }) => combineColumns(GRID, gain))

  function startFrom(side?: Side, ownDurations?: Float64Array): DeviceState {
    let memories: Memory[] | undefined
    let [places, durations, xs] = [0, 1, 2].map((): Float64Array => new Float64Array())
    return {
      advance(drives, responses, first, end) {
        const count = end - first
        if (places.length < count) {
          ;[places, xs] = [new Float64Array(count), new Float64Array(count)]
          durations = xs.map((_, j) => (ownDurations?.[j] ?? stepDuration) / rowDuration)
        }
        for (let j = 0; j < count; j++)
          responses[first + j] = lookUp(base, (places[j] = placeOf(driveRange, drives[first + j])))
        memories ??= followers.map(({ begin }) => begin(side ?? places[0]))
        for (let i = 0; i < followers.length; i++) {
          followers[i].follow(memories[i], places, durations, xs, count)
          for (let j = 0; j < count; j++) responses[first + j] += lookUp(gains[i], places[j]) * xs[j]
        }
      },
    }
  }
  return {
    start: () => startFrom(),
    kernel: once(() =>
      dynamicKernel({
        driveRange,
        middle: MIDDLE,
        decays: DECAY_TABLE,
        base,
        states: followers.map(({ tables }, i) => ({
          ...tables,
          gains: gains[i],
          duration: states[i].clock === 'time' ? stepDuration / rowDuration : undefined,
        })),
      }),
    ),
    stepNanoseconds: 4 + 6 * states.length,
    loop: { opening: driveRange, startSaturated: startFrom },
    usualStepDuration: stepDuration,
    playTimed: dependsOnTime(fit)
      ? (drives, durations, side) => play(startFrom(side, durations), drives)
      : undefined,
  }
}
