// The studies that find the best drive for a loop that has just been fitted.
import { applicable, counting, decadeOf, extentOf, type Range, sum } from '../base'
import { buildModel, deviceKindOf, deviceRegistry } from '../devices/registry'
import { generateSeries } from './masking'
import { parseStudy } from './parse'
import { type ReadyTask, readyTasks } from './ready-tasks'
import type { Study, StudyDraft } from './schema'
import { inputCountOf, inputReachOf } from './shape'

/** Half the measured range has so many steps. An offset is a number of them from its middle. */
const GAIN_STEPS = 10
const OFFSET_STEPS = [-8, -6, -4, -2, 0, 2, 4, 6, 8]

const SPLIT = { buffer: 100, train: 5000, test: 2500 }

const reaches = new Map<ReadyTask, number>()

/** The largest drive at a gain of 1. Several inputs never peak together, so theirs is read from the series. */
function findReach(kind: ReadyTask): number {
  const study = parseStudy({ task: { kind }, split: SPLIT })
  if (inputCountOf(study) === 1) return inputReachOf(study)
  if (!reaches.has(kind)) {
    const { inputs } = generateSeries(study, {})
    reaches.set(kind, extentOf(inputs[0].map((_, k) => sum(inputs.map((values) => Math.abs(values[k])))))[1])
  }
  return reaches.get(kind)!
}

export interface ReadyChoices {
  noise?: number
  /** For the capacity task. */
  maxOrder?: number
  /** False for a model with no loop that the baseline `no-hysteresis` could close. */
  canCloseLoop?: boolean
  /** The usual time between two measured rows, for a model that depends on time. */
  rowDuration?: number
}

/** Sweeps gain and offset, and picks on a validation section. A measured device skips the points whose drive could leave its range. */
export function readyStudy(
  name: string,
  device: StudyDraft,
  [low, high]: Range,
  kind: ReadyTask,
  { noise, maxOrder, canCloseLoop = true, rowDuration }: ReadyChoices = {},
): StudyDraft {
  const { label, metric } = readyTasks[kind]
  const reach = findReach(kind)
  const step = (high - low) / 2 / GAIN_STEPS
  // Rounded towards the inside of the range, to the third digit of a step.
  const grain = Number(`1e${decadeOf(step / reach) - 2}`)
  const rounded = (value: number, round = Math.round) =>
    +(round(value / grain + 1e-9) * grain).toPrecision(12) + 0
  const gains = counting(1, GAIN_STEPS).map((steps) => rounded((steps * step) / reach, Math.floor))
  const offsets = OFFSET_STEPS.map((steps) => rounded((low + high) / 2 + steps * step))
  const isMeasured = deviceRegistry.named(device.kind).readsLoop
  return {
    name: `${[...name].slice(0, 80).join('')}: ${label}`,
    task: metric === 'Csum' ? { kind, maxOrder } : { kind },
    device: isMeasured ? { ...device, beyondRange: 'skip' } : device,
    input: {
      gain: gains.at(-1),
      offset: rounded((low + high) / 2),
      maskLength: 50,
      stepDuration: rowDuration,
    },
    readout: noise ? { noise } : undefined,
    split: { ...SPLIT },
    realisations: 10,
    baselines: canCloseLoop ? ['linear', 'no-hysteresis'] : ['linear'],
    search: { pick: 'settings', metric },
    // Straight lines go on past the data, so they keep to the middle, where every gain stays within it.
    sweep: applicable([
      { parameter: 'input.gain', values: gains },
      isMeasured && { parameter: 'input.offset', values: offsets },
    ]),
    figure: { metrics: [metric], width: 120 },
  }
}

export const sweepsDrive = ({ sweep }: Study) =>
  sweep.some(({ parameter }) => /^input\.(gain|offset)$/.test(parameter))

/** Whether the drive to play is known only once the study has run. */
export const searchesForDrive = (study: Study) =>
  study.search.pick !== 'nothing' ||
  (sweepsDrive(study) && buildModel(study.device)?.measurement !== undefined)

/** Whether a run belongs on the page of its device. */
export const answersDevicePage = (study: Study) =>
  Object.hasOwn(readyTasks, study.task.kind) &&
  study.search.pick === 'settings' &&
  sweepsDrive(study) &&
  (deviceKindOf(study.device).readsLoop === true || 'origin' in study.device)
