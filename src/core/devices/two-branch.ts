import { z } from 'zod'
import { branchPatterns } from '../engine/drive'
import { kernels } from '../engine/kernels/runtime'
import { choiceSetting, numberSetting } from '../study/setting'
import type { DeviceKind } from './device-kind'

export const twoBranchSchema = z.strictObject({
  kind: z.literal('two-branch'),
  a1: numberSetting(0.6, { label: 'Slope', symbol: 'a₁', help: 'Slope of branch 1, I = a₁V + b₁.' }),
  a2: numberSetting(0.5, { label: 'Slope', symbol: 'a₂', help: 'Slope of branch 2, I = a₂V + b₂.' }),
  b1: numberSetting(0.1, { label: 'Offset', symbol: 'b₁', help: 'Response of branch 1 at V = 0.' }),
  b2: numberSetting(0, { label: 'Offset', symbol: 'b₂', help: 'Response of branch 2 at V = 0.' }),
  thresholdLow: numberSetting(-1, { label: 'Low threshold', help: 'Below it the device is on branch 2.' }),
  thresholdHigh: numberSetting(1, { label: 'High threshold', help: 'Above it the device is on branch 1.' }),
  thresholdNoise: numberSetting(0, {
    label: 'Threshold noise',
    symbol: 'β',
    help: 'Standard deviation of a shift of both thresholds, drawn at each mask step.',
    min: 0,
  }),
  initialBranch: choiceSetting([1, 2], { label: 'Initial branch', help: 'Where the device starts.' }),
})

/** Two straight branches with a bistable range between the thresholds (Jaurigue and Lüdge, 2025). */
export const twoBranch: DeviceKind<z.output<typeof twoBranchSchema>> = {
  check({ thresholdLow, thresholdHigh }) {
    if (thresholdLow <= thresholdHigh) return []
    const message = `The low threshold ${thresholdLow} is above the high threshold ${thresholdHigh}. Lower it, or raise device.thresholdHigh.`
    return [{ path: 'device.thresholdLow', message }]
  },

  loop(device) {
    const { a1, b1, a2, b2, thresholdLow, thresholdHigh } = device
    const margin = (thresholdHigh - thresholdLow) / 2 || 1
    return {
      ...device,
      respond: (branch, v) => (branch === 1 ? a1 * v + b1 : a2 * v + b2),
      range: [thresholdLow - margin, thresholdHigh + margin],
      names: { drive: 'Drive V', response: 'Response I' },
    }
  },

  shifted: (device, offset) => ({
    ...device,
    b1: device.b1 + device.a1 * offset,
    b2: device.b2 + device.a2 * offset,
    thresholdLow: device.thresholdLow - offset,
    thresholdHigh: device.thresholdHigh - offset,
  }),

  responder(device, drive, start, end) {
    const patterns = branchPatterns(drive, device, start, end)
    const { inputs, inputCount, weights, maskLength, words } = drive
    const { a1, b1, a2, b2 } = device
    return (first, count, out, stride) => {
      const samples = inputs + first * inputCount * 8
      const bits = patterns + (first - start) * words * 8
      kernels().respond(samples, inputCount, weights, maskLength, bits, count, a1, b1, a2, b2, out, stride)
    }
  },

  linear: (device) => device,
}
