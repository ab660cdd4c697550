import { z } from 'zod'
import { choiceSetting, extentOf, integerSetting, numberSetting } from '../base'
import { relayKernel } from '../base/kernels/device-layouts'
import { defineDevice } from './device-kind'
import type { Branch, DeviceState } from './device-model'
import { describeThresholdNoise, nextBranch, switchedLoop, thresholdNoiseSetting } from './switching'

const schema = z.strictObject({
  kind: z.literal('preisach'),
  relays: integerSetting(20, {
    label: 'Relays',
    help: 'The response is the mean of their states, each ±1.',
    min: 1,
    max: 10_000,
  }),
  halfWidth: numberSetting(0.5, {
    label: 'Half-width',
    help: "Mean distance from a relay's centre to its thresholds. They range from 0 to twice this.",
    min: 0,
  }),
  centreSpread: numberSetting(1, {
    label: 'Centre spread',
    help: "The relays' centres lie within ± this.",
    min: 0,
  }),
  thresholdNoise: thresholdNoiseSetting,
  initialBranch: choiceSetting([1, 2], {
    label: 'Initial state',
    help: 'With 1 every relay starts at +1, and with 2 at −1.',
  }),
})

/** 1/ρ and 1/ρ² of the plastic number ρ. Steps of these sizes fill a square evenly, for any number of points. */
const STEPS = [0.7548776662466927, 0.5698402909980532]

/** Relays in parallel (Preisach, 1935). Each has its own thresholds, so the device has minor loops and no branches. */
export const preisach = defineDevice({
  schema,
  label: 'Preisach relays',
  help: 'Many two-level switches with different thresholds, added up.',
  describe: ({ initialBranch }, words) => [
    `The simulated device was a Preisach model [@preisach1935], whose response to a drive $V$ was the mean state, $±1$, of ${words.count('device.relays', 'relay')}.`,
    `The relays' centres and half-widths evenly filled $[−s, s]$ and $[0, 2h]$${words.withValues('device.centreSpread', 'device.halfWidth')}.`,
    words.isSwept('device.initialBranch')
      ? 'All relays began at $+1$ in the initial state 1, and at $−1$ in the initial state 2.'
      : `All relays began at $${initialBranch === 1 ? '+' : '−'}1$.`,
    ...describeThresholdNoise(words),
  ],
  model({ relays, halfWidth, centreSpread, thresholdNoise, initialBranch }) {
    const [lows, highs] = [-1, 1].map((side) =>
      Float64Array.from({ length: relays }, (_, i) => {
        const [across, up] = STEPS.map((step) => (0.5 + i * step) % 1)
        return centreSpread * (2 * across - 1) + side * 2 * halfWidth * up
      }),
    )
    function startOn(initial: Branch): DeviceState {
      const states = new Uint8Array(relays).fill(initial)
      return {
        advance(drives, responses, first, end, noise) {
          for (let j = first; j < end; j++) {
            let sum = 0
            for (let i = 0; i < relays; i++)
              sum += states[i] = nextBranch(states[i] as Branch, drives[j] - noise[j], lows[i], highs[i])
            // A relay on branch 1 counts as +1, and one on branch 2 as −1.
            responses[j] = 3 - (2 * sum) / relays
          }
        },
      }
    }
    return {
      start: () => startOn(initialBranch),
      kernel: () => relayKernel(lows, highs, initialBranch === 1),
      stepNanoseconds: 2 + 2 * Math.ceil(relays / 64),
      noise: thresholdNoise,
      loop: switchedLoop([extentOf(lows)[0], extentOf(highs)[1]], startOn),
    }
  },
})
