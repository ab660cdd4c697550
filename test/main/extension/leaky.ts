import { z } from 'zod'
import { numberSetting } from '../../../src/core/base'
import { defineDevice } from '../../../src/core/devices/device-kind'

/** A low-pass filter, x ← (1 − leak)·x + leak·V. It has a memory, but no loop and no thresholds. */
export const leaky = defineDevice({
  schema: z.strictObject({
    kind: z.literal('leaky'),
    leak: numberSetting(0.5, {
      label: 'Leak',
      help: 'The share of the state that each step replaces.',
      min: 0,
    }),
  }),
  label: 'Leaky integrator',
  help: 'A low-pass filter with a fading memory.',
  model: ({ leak }) => ({
    stepNanoseconds: 25,
    start() {
      let x = 0
      return {
        advance(drives, responses, first, end) {
          for (let j = first; j < end; j++) responses[j] = x += leak * (drives[j] - x)
        },
      }
    },
  }),
})
