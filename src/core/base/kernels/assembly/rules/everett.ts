// The rule of devices/everett.ts. A device's memory is its stack of turning points, and on top the present place.
import {
  addProduct,
  addScaled,
  clamp,
  firstLanes,
  gather,
  interpolate,
  rounder,
  secondLanes,
} from '../vectors'

/**
 * After these come the floor and its change in each cell, and then the table of rises. That is a triangle with a row
 * for each top, in which each rise is paired with that to the next top, so that a cell's corners lie together.
 * Here the rises and the sums include the floor, which saves a pass, and rounds differently from the rule.
 */
@unmanaged
export class Everett {
  low: v128
  cellsPerDrive: v128
  lastPlace: v128
  gridLines: i32
}

const HEADER_BYTES = 64

/** Cell c is 8c·(c + 3) bytes into the table as a top, and 16c as a bottom. These are the two terms, twice. */
const CELL_BYTES = memory.data<i32>([8, 0, 8, 0, 24, 16, 24, 16], 16)

// The byte offsets within an entry of the stack. A place lies a share of the way through a cell, and is followed by
// that share. The cell is kept as its offsets in the table. A blank entry under the stack holds the depth. Its place
// and that of the first turning point are NaN, which no drive passes.
const PLACE = 0
const SHARE = 8
const SUM = 16
const AS_TOP = 24
const AS_BOTTOM = 28
const DEPTH = AS_TOP
const ENTRY = 32
/** From the entry under the latest turning point: that point, and the present place. */
const TURN = ENTRY
const NOW = 2 * ENTRY

const CHUNK = 128
/** An entry for each step of a chunk. */
const steps = memory.data(CHUNK * ENTRY, 32)
const movedFloors = memory.data(CHUNK * 8, 16)
const floorChanges = memory.data(CHUNK * 8, 16)

function locate(device: Everett, drives: usize, noise: usize, count: i32): void {
  const low = device.low
  const cellsPerDrive = device.cellsPerDrive
  const lastPlace = device.lastPlace
  const squareBytes = v128.load(CELL_BYTES)
  const plainBytes = v128.load(CELL_BYTES, 16)
  const whole = rounder()
  let at = 0
  do {
    let felt = v128.load(drives)
    if (noise) felt = f64x2.sub(felt, v128.load(noise + (at >> 2)))
    const places = clamp(f64x2.mul(f64x2.sub(felt, low), cellsPerDrive), f64x2.splat(0), lastPlace)
    const cells = f64x2.floor(places)
    const shares = f64x2.sub(places, cells)
    const numbers = f64x2.add(cells, whole)
    const twice = v128.shuffle<i32>(numbers, numbers, 0, 0, 2, 2)
    const offsets = i32x4.mul(twice, i32x4.add(i32x4.mul(twice, squareBytes), plainBytes))
    v128.store(at, firstLanes(places, shares), steps)
    v128.store(at, secondLanes(places, shares), steps + ENTRY)
    // The second lanes are the offsets, and the first fill the unused sums.
    v128.store(at, firstLanes(offsets, offsets), steps + SUM)
    v128.store(at, offsets, steps + ENTRY + SUM)
    drives += 16
  } while ((at += 2 * ENTRY) < count * ENTRY)
}

/** By bilinear interpolation, from the corner of a cell. */
function riseAt(corner: usize, topShare: f64, bottomShare: f64): f64 {
  const near = v128.load(corner)
  const both = addProduct(near, f64x2.splat(bottomShare), f64x2.sub(v128.load(corner, 16), near))
  const lower = f64x2.extract_lane(both, 0)
  return lower + topShare * (f64x2.extract_lane(both, 1) - lower)
}

/** Makes a step the present place. */
function settle(under: usize, at: i32, sum: f64, response: usize): void {
  v128.store(under, v128.load(at, steps), NOW)
  store<i64>(under, load<i64>(at, steps + AS_TOP), NOW + AS_TOP)
  store<f64>(under, sum, NOW + SUM)
  store<f64>(response, sum)
}

/** Writes each step's sum to `values`. Rising and falling have a loop each, so that neither has to ask which it is. */
function followTurns(table: usize, memory: usize, values: usize, end: i32): void {
  values -= 8
  let under = memory + load<i32>(memory, DEPTH) * ENTRY
  let isFalling = load<i32>(memory, DEPTH) & 1
  let previous = load<f64>(under, NOW + PLACE)
  let place = load<f64>(steps + PLACE)
  let at = 0
  if (isFalling ? place > previous : place < previous) {
    isFalling ^= 1
    under += ENTRY
  }
  while (true) {
    if (!isFalling) {
      do {
        if (place >= load<f64>(under, PLACE))
          do under -= 2 * ENTRY
          while (place >= load<f64>(under, PLACE))
        const corner = table + load<i32>(at, steps + AS_TOP) + load<i32>(under, TURN + AS_BOTTOM)
        const rise = riseAt(corner, load<f64>(at, steps + SHARE), load<f64>(under, TURN + SHARE))
        settle(under, at, load<f64>(under, TURN + SUM) + rise, (values += 8))
        if ((at += ENTRY) >= end) return store<i32>(memory, (under - memory) / ENTRY, DEPTH)
        previous = place
        place = load<f64>(at, steps + PLACE)
      } while (place >= previous)
      under += ENTRY
    }
    do {
      if (place <= load<f64>(under, PLACE))
        do under -= 2 * ENTRY
        while (place <= load<f64>(under, PLACE))
      const corner = table + load<i32>(under, TURN + AS_TOP) + load<i32>(at, steps + AS_BOTTOM)
      const rise = riseAt(corner, load<f64>(under, TURN + SHARE), load<f64>(at, steps + SHARE))
      settle(under, at, load<f64>(under, TURN + SUM) - rise, (values += 8))
      if ((at += ENTRY) >= end) return store<i32>(memory, (under - memory) / ENTRY, DEPTH)
      previous = place
      place = load<f64>(at, steps + PLACE)
    } while (place <= previous)
    under += ENTRY
    isFalling = 0
  }
}

function readFloor(floor: usize, count: i32, out: usize): void {
  for (let at = 0; at < count * ENTRY; at += 2 * ENTRY) {
    const a = v128.load(floor + load<u32>(at, steps + AS_BOTTOM))
    const b = v128.load(floor + load<u32>(at, steps + ENTRY + AS_BOTTOM))
    v128.store(out + (at >> 2), interpolate(a, b, gather(steps + SHARE + at, steps + ENTRY + SHARE + at)))
  }
}

export function advanceEverett(
  device: Everett,
  memory: usize,
  values: usize,
  noise: usize,
  count: i32,
): void {
  const floor = changetype<usize>(device) + HEADER_BYTES
  for (let first = 0; first < count; first += CHUNK, values += CHUNK * 8) {
    const size = min(CHUNK, count - first)
    locate(device, values, 0, size)
    if (noise) {
      // Noise moves the relays' thresholds and not the floor, so the floor's share of the move is taken out again.
      readFloor(floor, size, floorChanges)
      locate(device, values, noise + first * 8, size)
      readFloor(floor, size, movedFloors)
      addScaled(floorChanges, -1, movedFloors, size)
    }
    followTurns(floor + 16 * device.gridLines, memory, values, size * ENTRY)
    if (noise) addScaled(values, 1, floorChanges, size)
  }
}
