import { z } from 'zod'
import { describeFreeRunning, freeRunning, freeRunSettings } from './free-running'
import { lorenz, LORENZ_SERIES, SAMPLE_INTERVAL } from './lorenz'
import { MACKEY_GLASS_SERIES, mackeyGlass } from './mackey-glass'
import { defineTask } from './task-kind'

/** The largest Lyapunov exponent of the Lorenz system at these parameters is 0.9056. */
const LYAPUNOV_TIME = { unit: 'Lyapunov times', step: 0.9056 * SAMPLE_INTERVAL }

export const closedLoop = defineTask({
  schema: z.strictObject({ kind: z.literal('closed-loop'), ...freeRunSettings(1000) }),
  label: 'Lorenz, closed loop',
  help: 'Unlike direct prediction, each prediction becomes the next input, so errors build up. The score is how long the forecast stays valid.',
  ...freeRunning(() => ['x', 'y', 'z'], LYAPUNOV_TIME),
  describe: (_, words) => [
    LORENZ_SERIES,
    ...describeFreeRunning(words, 'Lyapunov times with an exponent of 0.9056'),
  ],
  generate: (_, split, seed) => lorenz.generate({ kind: 'lorenz', horizon: 1 }, split, seed),
})

export const closedLoopMackeyGlass = defineTask({
  schema: z.strictObject({ kind: z.literal('closed-loop-mackey-glass'), ...freeRunSettings(1000) }),
  label: 'Mackey-Glass, closed loop',
  help: 'A free-running forecast of the delay equation. Delayed inputs give it the memory that it needs.',
  defaults: { 'input.delays': [1, 6, 12, 17] },
  ...freeRunning(() => ['x']),
  describe: (_, words) => [MACKEY_GLASS_SERIES, ...describeFreeRunning(words, 'samples')],
  generate: (_, split, seed) => mackeyGlass.generate({ kind: 'mackey-glass', horizon: 1 }, split, seed),
})
