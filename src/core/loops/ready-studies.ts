import type { XY } from '../figures/figure'
import type { StudyDraft } from '../study/schema'
import type { LoopFit } from './fit'
import type { LoopModel } from './model'

/** In the file's own units. */
export interface LoopReport
  extends
    LoopModel,
    Pick<
      LoopFit,
      'driveRange' | 'thresholdSpread' | 'lines' | 'hasHysteresis' | 'fitError' | 'magnitude' | 'notes'
    > {
  drive: string
  response: string
  driveUnit?: string
  /** Those that the branches already have. */
  correction1?: number[]
  correction2?: number[]
  /** The readings, thinned out for drawing. */
  points: XY[]
  straightDevice: StudyDraft
  /** The scatter of one reading, as `readout.noise`. */
  readoutNoise: number
  findings: string[]
}

export const MODEL_LIMIT =
  'The model is of the major loop. It says nothing of minor loops or of rate effects. Without read-out noise its finest detail counts, and the scores are an upper limit.'

/** `reach` is the most that a task's inputs add up to. */
export const readyTasks = {
  capacity: { label: 'Capacities', reach: 1, metric: 'Csum' },
  'mackey-glass': { label: 'Mackey-Glass', reach: 1, metric: 'nrmse:x' },
  lorenz: { label: 'Lorenz', reach: 3, metric: 'nrmse:z' },
}
export type ReadyTask = keyof typeof readyTasks

const GAIN_STEPS = 10
const OFFSET_STEPS = [-8, -6, -4, -2, 0, 2, 4, 6, 8]

/** Sweeps gain and offset. A measured device skips the points whose drive could leave its range. */
export function readyStudy(
  name: string,
  device: StudyDraft,
  [low, high]: [number, number],
  kind: ReadyTask,
  noise?: number,
): StudyDraft {
  const { label, reach, metric } = readyTasks[kind]
  const step = (high - low) / 2 / GAIN_STEPS
  // Rounded towards the inside of the range, to the third digit of a step.
  const grain = 10 ** (Math.floor(Math.log10(step / reach)) - 2)
  const rounded = (value: number, round = Math.round) =>
    +(round(value / grain + 1e-9) * grain).toPrecision(12) + 0
  const isMeasured = device.kind === 'measured'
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
