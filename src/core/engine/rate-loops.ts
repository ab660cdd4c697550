import { counting, mean, type Range, sin, width } from '../base'
import { type DeviceModel, play } from '../devices/device-model'

/** One cycle of a sine drive, and the responses to it. */
export interface RateLoop {
  /** Mask steps in the cycle. */
  steps: number
  drive: number[]
  response: number[]
}

const PERIODS = [20, 200, 2000]
/** The last one is kept. */
const CYCLES = 5
const MOST_POINTS = 200

export function traceRateLoops(model: DeviceModel, range: Range): RateLoop[] {
  return PERIODS.map((steps) => {
    const drives = counting(0, CYCLES * steps).map(
      (j) => mean(range) + (width(range) / 2) * sin((2 * Math.PI * j) / steps),
    )
    const isKept = (_: number, j: number) =>
      j >= (CYCLES - 1) * steps && j % Math.ceil(steps / MOST_POINTS) === 0
    return { steps, drive: drives.filter(isKept), response: [...play(model.start(), drives).filter(isKept)] }
  })
}
