// Devices as the kernels in assembly/rules read them. Each device's own file has the same rule in TypeScript.
import { tanhTable } from '../elementary'
import { joinArrays } from '../lists'
import { type Range, width } from '../ranges'
import { packLookup, type Segment } from './lookup-layout'

/** In the order of `Rule` in assembly/rules/advance.ts, and of `Shape` in curves.ts. */
export const rules = { branches: 0, meanOfBranches: 1, relays: 2, everett: 3, compiled: 4, dynamic: 5 }
const shapes = { lines: 0, polynomials: 1, tanh: 2, tables: 3 }

export interface DeviceKernel {
  rule: number
  parameters: Float64Array
  /** The values of room that it needs after its parameters. */
  scratch?: number
  /** What a copy of the device remembers at its start, in whole 64-bit words. */
  memory: Uint8Array
  /** For the rule `compiled`: a WebAssembly function of addresses, which takes `count` steps. */
  run?(parameters: number, memory: number, values: number, durations: number, count: number): void
  /** The same kernel with calls to the accelerator, which pay only for many steps at a time. */
  widen?(): DeviceKernel
  /** Whether the memory is only switches, so that all zeros and all ones are its two extremes. */
  isSwitches?: boolean
  /** For a device with a lag: the share of the gap to the drive that is left after a step. */
  leftOfLag?: number
  /** For a memory that can grow: the bytes that the one at `start` may fill after so many more steps. */
  bytesAfter?(memories: Uint8Array, start: number, steps: number): number
}

/** The curves of branch 1 and branch 2. */
export interface PackedCurves {
  shape: number
  values: ArrayLike<number>
}

/** A constant of the two branches, for the four ways in which two steps can lie on them. */
const pairs = (first: number, second: number) => [second, second, first, second, second, first, first, first]

/** Coefficients from the constant term up. */
export function packPolynomials(first: number[], second: number[]): PackedCurves {
  const degree = Math.max(first.length, second.length) - 1
  const values: number[] = []
  for (let power = degree; power >= 0; power--) values.push(...pairs(first[power] ?? 0, second[power] ?? 0))
  return degree === 1
    ? { shape: shapes.lines, values }
    : { shape: shapes.polynomials, values: [degree, degree, ...values] }
}

/** tanh(slope·V ± shift). */
export function packTanh(slope: number, shift: number): PackedCurves {
  return { shape: shapes.tanh, values: joinArrays([pairs(slope, slope), pairs(shift, -shift), tanhTable()]) }
}

interface Knots {
  drive: number[]
  response: number[]
}

/** As a share of their spacing. */
const EVEN_WITHIN = 1e-8

/** The number of knots, if both curves have the same evenly spaced ones, and else 0. */
function countEvenKnots({ drive }: Knots, other: Knots): number {
  const spacing = (drive.at(-1)! - drive[0]) / (drive.length - 1)
  const isEven = (v: number, i: number) =>
    v === other.drive[i] && Math.abs((v - drive[0]) / spacing - i) < EVEN_WITHIN
  return drive.length === other.drive.length && drive.every(isEven) ? drive.length : 0
}

/** Straight between the knots, and flat beyond them. */
export function packTables(first: Knots, second: Knots): PackedCurves {
  function segmentsOf({ drive, response }: Knots): Segment[] {
    const flatAt = (i: number) => ({ start: drive[i], values: [1, response[i], 0] })
    const sloped = drive.slice(1).map((end, i) => ({
      start: drive[i],
      values: [end - drive[i], response[i], response[i + 1] - response[i]],
    }))
    return [flatAt(0), ...sloped, flatAt(drive.length - 1)]
  }
  return {
    shape: shapes.tables,
    values: packLookup([second, first].map(segmentsOf), countEvenKnots(first, second)),
  }
}

const switchWords = (words: number, isOn: boolean) => new Uint8Array(8 * words).fill(isOn ? 0xff : 0)

export function branchKernel(
  [low, high]: Range,
  { shape, values }: PackedCurves,
  startsOn: boolean,
): DeviceKernel {
  const parameters = joinArrays([[low, low, high, high, 0, 0], values])
  new Int32Array(parameters.buffer)[8] = shape
  return { rule: rules.branches, parameters, memory: switchWords(1, startsOn), isSwitches: true }
}

export function meanOfBranchesKernel(thresholds: Range, curves: PackedCurves): DeviceKernel {
  return { ...branchKernel(thresholds, curves, false), rule: rules.meanOfBranches, memory: new Uint8Array() }
}

/** A single curve, as two branches that are alike. Every drive selects branch 1, so the past never matters. */
export function curveKernel(curve: Knots): DeviceKernel {
  return branchKernel([-Infinity, -Infinity], packTables(curve, curve), false)
}

/** The next double above `value`, so that V > value can be asked as V ≥ that. */
function justAbove(value: number): number {
  const next = Float64Array.of(value + 0)
  new BigInt64Array(next.buffer)[0] += value < 0 ? -1n : 1n
  return next[0]
}

const BANK = 64

export function relayKernel(lows: Float64Array, highs: Float64Array, startsOn: boolean): DeviceKernel {
  const banks = Array.from({ length: Math.ceil(lows.length / BANK) }, (_, bank) => {
    const edges = Array.from(lows.subarray(bank * BANK, (bank + 1) * BANK))
      .flatMap((low, i) => [
        { start: low, rises: 0n, stays: 1n << BigInt(i) },
        { start: justAbove(highs[bank * BANK + i]), rises: 1n << BigInt(i), stays: 0n },
      ])
      .sort((a, b) => a.start - b.start)
    let [rises, stays] = [0n, 0n]
    return [
      { start: edges[0].start, values: [rises, stays] },
      ...edges.map((edge) => ({ start: edge.start, values: [(rises |= edge.rises), (stays |= edge.stays)] })),
    ]
  })
  const parameters = joinArrays([[lows.length, lows.length], packLookup(banks)])
  return { rule: rules.relays, parameters, memory: switchWords(banks.length, startsOn), isSwitches: true }
}

interface EverettGrid {
  low: number
  cellsPerDrive: number
  lastPlace: number
  floor: Float64Array
  rises: Float64Array
}

const [ENTRY_BYTES, DEPTH_BYTE] = [32, 24]

/** A cell's offsets in the table of rises, as a top and as a bottom. */
const cellBytes = (cell: number) => [8 * cell * (cell + 3), 16 * cell]

/** `stack` has each turning point's place and sum, and after them the present ones. */
export function everettKernel(
  { low, cellsPerDrive, lastPlace, floor, rises }: EverettGrid,
  stack: [place: number, sum: number][],
): DeviceKernel {
  const row = floor.length
  const header = joinArrays([[low, low, cellsPerDrive, cellsPerDrive, lastPlace, lastPlace, 0, 0]])
  new Int32Array(header.buffer, 6 * 8)[0] = row
  const floorAndChange = Array.from(floor, (value, i) => [value, (floor[i + 1] ?? value) - value]).flat()
  const floorAt = (place: number) => floor[place | 0] + (place % 1) * floorAndChange[2 * (place | 0) + 1]
  const triangle = new Float64Array(cellBytes(row - 1)[0] / 8)
  for (let cell = 0, at = 0; cell < row - 1; cell++)
    for (let bottom = 0; bottom <= cell + 1; bottom++)
      for (let top = cell; top <= cell + 1; top++)
        triangle[at++] = rises[top * row + bottom] + (floor[top] - floor[bottom])

  const memory = joinArrays([
    [NaN, 0, 0, 0],
    ...stack.map(([place, sum], i) => [i === 0 ? NaN : place, place % 1, sum + floorAt(place), 0]),
  ])
  const offsetsOf = (entry: number) => new Int32Array(memory.buffer, entry * ENTRY_BYTES + DEPTH_BYTE)
  offsetsOf(0)[0] = stack.length - 2
  stack.forEach(([place], i) => offsetsOf(i + 1).set(cellBytes(Math.floor(place))))
  return {
    rule: rules.everett,
    parameters: joinArrays([header, floorAndChange, triangle]),
    memory: new Uint8Array(memory.buffer),
    bytesAfter: ({ buffer, byteOffset }, start, steps) =>
      ENTRY_BYTES * (new Int32Array(buffer, byteOffset + start + DEPTH_BYTE, 1)[0] + 3 + steps),
  }
}

/** A state of the dynamic model. For one that moves in time, both paths are its target. */
export interface StateTables {
  /** Against travel, the rate summed up to each place. */
  rates: Float64Array
  targets: Float64Array
  down: Float64Array
  up: Float64Array
}

interface DynamicTables {
  driveRange: Range
  /** The places between which a first drive finds the states at their targets. */
  middle: Range
  decays: Float64Array
  base: Float64Array
  /** `duration` is that of a step, for a state that moves in time. */
  states: (StateTables & { gains: Float64Array; duration?: number })[]
}

/** Cell after cell, the values of two series and then their changes. */
const packPair = (a: Float64Array, b = a) =>
  Array.from(a.subarray(1), (_, i) => [a[i], b[i], a[i + 1] - a[i], b[i + 1] - b[i]]).flat()

export function dynamicKernel({ driveRange, middle, decays, base, states }: DynamicTables): DeviceKernel {
  const parameters = joinArrays([
    [driveRange[0], width(driveRange), ...middle, states.length],
    decays,
    [0],
    packPair(base),
    ...states.map(({ duration = NaN, rates, gains, targets, down, up }) => [
      duration,
      ...packPair(rates, gains),
      ...packPair(down, up),
      ...packPair(targets),
    ]),
  ])
  return {
    rule: rules.dynamic,
    parameters,
    memory: new Uint8Array(new Float64Array(1 + states.length).fill(NaN).buffer),
  }
}
