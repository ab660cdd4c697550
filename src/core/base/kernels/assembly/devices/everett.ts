// The rule of devices/everett.ts. Only the stack of turning points is sequential, so it gets passes of its own,
// and the table is read in vectors between them. A device's memory is the stack's depth, then its places and sums.
import { addProduct, clamp, firstLanes, rounder, secondLanes, storeWithin } from '../vectors'

/** After these come the floor, padded to an even length, and the square table of rises. */
@unmanaged
export class Everett {
  low: f64
  cellsPerDrive: f64
  lastPlace: f64
  row: f64
}

const CHUNK = 256
const places = memory.data(CHUNK * 8, 16)
/** For each step, the turning point that it started from, negated if it falls. */
const turns = memory.data(CHUNK * 8, 16)
const rises = memory.data(CHUNK * 8, 16)
/** Where that turning point lies in the stack. */
const entries = memory.data(CHUNK * 8, 16)

/** Finds each step's place on the grid, and replaces its drive by the floor there. */
function readFloor(device: Everett, values: usize, noise: usize, bytes: i32): void {
  const floor = changetype<usize>(device) + offsetof<Everett>()
  const low = f64x2.splat(device.low)
  const cellsPerDrive = f64x2.splat(device.cellsPerDrive)
  const firstPlace = f64x2.splat(0)
  const lastPlace = f64x2.splat(device.lastPlace)
  for (let at = 0; at < bytes; at += 16) {
    const drives = v128.load(values + at)
    const own = clamp(f64x2.mul(f64x2.sub(drives, low), cellsPerDrive), firstPlace, lastPlace)
    let place = own
    if (noise) {
      const felt = f64x2.sub(drives, v128.load(noise + at))
      place = clamp(f64x2.mul(f64x2.sub(felt, low), cellsPerDrive), firstPlace, lastPlace)
    }
    v128.store(at, place, places)
    const cells = f64x2.floor(own)
    const indices = f64x2.add(cells, rounder())
    const a = v128.load(floor + (i32x4.extract_lane(indices, 0) << 3))
    const b = v128.load(floor + (i32x4.extract_lane(indices, 2) << 3))
    const floors = interpolate(a, b, f64x2.sub(own, cells))
    storeWithin(values + at, floors, values + bytes)
  }
}

function findTurns(memory: usize, bytes: i32): void {
  const stack = memory + 16
  const wipeable = stack + 32
  let top = stack + load<i32>(memory) * 16
  let isFalling = load<i32>(memory) & 1
  let previous = load<f64>(top, 16)
  for (let at = 0; at < bytes; at += 8) {
    const place = load<f64>(at, places)
    if (place < previous || (place == previous && isFalling)) {
      top += (1 - isFalling) << 4
      isFalling = 1
      while (top >= wipeable && place <= load<f64>(top - 16)) top -= 32
      store<f64>(at, -load<f64>(top), turns)
    } else {
      top += isFalling << 4
      isFalling = 0
      while (top >= wipeable && place >= load<f64>(top - 16)) top -= 32
      store<f64>(at, load<f64>(top), turns)
    }
    store<usize>(at, top, entries)
    store<f64>(top, place, 16)
    previous = place
  }
  store<i32>(memory, i32(top - stack) >> 4)
}

function readRises(device: Everett, bytes: i32): void {
  const rowBytes = i32(device.row) * 8
  const table = changetype<usize>(device) + offsetof<Everett>() + ((rowBytes + 15) & ~15)
  const row = f64x2.splat(device.row)
  for (let at = 0; at < bytes; at += 16) {
    const place = v128.load(at, places)
    const signedTurn = v128.load(at, turns)
    const turn = f64x2.abs(signedTurn)
    const top = f64x2.pmax(place, turn)
    const bottom = f64x2.pmin(place, turn)
    const i = f64x2.floor(top)
    const j = f64x2.floor(bottom)
    const indices = f64x2.add(addProduct(j, i, row), rounder())
    const a = table + (i32x4.extract_lane(indices, 0) << 3)
    const b = table + (i32x4.extract_lane(indices, 2) << 3)
    const across = f64x2.sub(bottom, j)
    const lower = interpolate(v128.load(a), v128.load(b), across)
    const upper = interpolate(v128.load(a + rowBytes), v128.load(b + rowBytes), across)
    const rise = addProduct(lower, f64x2.sub(top, i), f64x2.sub(upper, lower))
    v128.store(at, v128.xor(rise, v128.xor(turn, signedTurn)), rises)
  }
}

/** Between the two values of `a` in the first lane, and those of `b` in the second. */
function interpolate(a: v128, b: v128, shares: v128): v128 {
  const left = firstLanes(a, b)
  return addProduct(left, shares, f64x2.sub(secondLanes(a, b), left))
}

function addSums(values: usize, bytes: i32): void {
  for (let at = 0; at < bytes; at += 8) {
    const entry = load<usize>(at, entries)
    const sum = load<f64>(entry, 8) + load<f64>(at, rises)
    store<f64>(entry, sum, 24)
    store<f64>(values + at, load<f64>(values + at) + sum)
  }
}

export function advanceEverett(
  device: Everett,
  memory: usize,
  values: usize,
  noise: usize,
  count: i32,
): void {
  for (let first = 0; first < count; first += CHUNK, values += CHUNK * 8) {
    const bytes = min(CHUNK, count - first) * 8
    readFloor(device, values, noise ? noise + first * 8 : 0, bytes)
    findTurns(memory, bytes)
    readRises(device, bytes)
    addSums(values, bytes)
  }
}
