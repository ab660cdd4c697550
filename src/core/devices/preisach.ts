import { z } from 'zod'
import { integerSetting, numberSetting } from '../study/setting'
import type { Branch, DeviceKind, Element } from './device-kind'
import { answerOf, loopAround, nextBranch, noiseAndStart } from './switching'

export const preisachSchema = z.strictObject({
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
  ...noiseAndStart,
})

/** Steps by the powers of the plastic number fill a square evenly, for any count. The first lies in its middle. */
const STEPS = [0.7548776662466927, 0.5698402909980532]

/** Relays in parallel (Preisach, 1935). Unlike two branches, they have minor loops. */
export const preisach: DeviceKind<z.output<typeof preisachSchema>> = {
  label: 'Preisach relays',
  help: 'Many two-level switches with different thresholds, added up.',
  model({ relays, halfWidth, centreSpread, ...rest }) {
    const [lows, highs] = [-1, 1].map((side) =>
      Float64Array.from({ length: relays }, (_, i) => {
        const [across, up] = STEPS.map((step) => (0.5 + i * step) % 1)
        return centreSpread * (2 * across - 1) + side * 2 * halfWidth * up
      }),
    )
    function start(initial: Branch): Element {
      const states = new Uint8Array(relays).fill(initial)
      return (drives, shifts, out, first, end) => {
        for (let j = first; j < end; j++) {
          let sum = 0
          for (let i = 0; i < relays; i++)
            sum += states[i] = nextBranch(
              states[i] as Branch,
              drives[j],
              lows[i] + shifts[j],
              highs[i] + shifts[j],
            )
          // Branch 1 counts as +1, and branch 2 as −1.
          out[j] = 3 - (2 * sum) / relays
        }
      }
    }
    const outermost = { thresholdLow: Math.min(...lows), thresholdHigh: Math.max(...highs) }
    return { loop: loopAround({ ...rest, ...outermost }, (branch, v) => answerOf(start(branch), v)), start }
  },
}
