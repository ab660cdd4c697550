// The studies that find the best drive for a loop that has just been fitted.
import type { Range } from '../base'
import { deviceRegistry } from '../devices/registry'
import { parseStudy } from './parse'
import type { StudyDraft } from './schema'
import { inputReachOf } from './shape'

export const MODEL_LIMIT =
  'The model is of the major loop. It says nothing of minor loops or of rate effects. Without read-out noise its finest detail counts, and the scores are an upper limit.'

export const readyTasks = {
  capacity: { label: 'Capacities', metric: 'Csum' },
  'mackey-glass': { label: 'Mackey-Glass', metric: 'nrmse:x' },
  lorenz: { label: 'Lorenz', metric: 'nrmse:z' },
}
export type ReadyTask = keyof typeof readyTasks

const GAIN_STEPS = 10
const OFFSET_STEPS = [-8, -6, -4, -2, 0, 2, 4, 6, 8]

/** Sweeps gain and offset. A measured device skips the points whose drive could leave its range. */
export function readyStudy(
  name: string,
  device: StudyDraft,
  [low, high]: Range,
  kind: ReadyTask,
  noise?: number,
): StudyDraft {
  const { label, metric } = readyTasks[kind]
  const reach = inputReachOf(parseStudy({ task: { kind } }))
  const step = (high - low) / 2 / GAIN_STEPS
  // Rounded towards the inside of the range, to the third digit of a step.
  const grain = 10 ** (Math.floor(Math.log10(step / reach)) - 2)
  const rounded = (value: number, round = Math.round) =>
    +(round(value / grain + 1e-9) * grain).toPrecision(12) + 0
  const isMeasured = deviceRegistry.named(device.kind).readsLoop
  return {
    name: `${[...name].slice(0, 80).join('')}: ${label}`,
    task: { kind },
    device: isMeasured ? { ...device, beyondRange: 'skip' } : device,
    input: {
      gain: rounded((GAIN_STEPS * step) / reach, Math.floor),
      offset: rounded((low + high) / 2),
      maskLength: 50,
    },
    readout: noise ? { noise } : undefined,
    split: { buffer: 100, train: 5000, test: 2500 },
    realisations: 10,
    baselines: ['linear'],
    sweep: [
      {
        parameter: 'input.gain',
        values: Array.from({ length: GAIN_STEPS }, (_, i) => rounded(((i + 1) * step) / reach, Math.floor)),
      },
      // Straight lines go on past the data, so they keep to the middle, where every gain stays within it.
      ...(isMeasured
        ? [
            {
              parameter: 'input.offset',
              values: OFFSET_STEPS.map((steps) => rounded((low + high) / 2 + steps * step)),
            },
          ]
        : []),
    ],
    figure: { metrics: [metric], width: 120 },
  }
}
