// The rules that tie one setting to another. Each holds at every corner of a sweep.
import { deviceKindOf, modelOf } from '../devices/registry'
import type { Problem } from '../input-error'
import { metricsOf, taskKindOf } from '../tasks/registry'
import { lengthOf, validationSections } from '../tasks/series'
import { limits } from './limits'
import type { Study } from './schema'
import { inputCountOf, isPlain, stepsOf, widthOf } from './shape'

type Rule = (study: Study) => Generator<[path: string, message: string]>

const deviceRules: Rule = function* ({ device }) {
  if ('thresholdLow' in device && device.thresholdLow > device.thresholdHigh)
    yield [
      'device.thresholdLow',
      `The low threshold ${device.thresholdLow} is above the high threshold ${device.thresholdHigh}. Lower it, or raise device.thresholdHigh.`,
    ]
  for (const { path, message } of deviceKindOf(device).check?.(device) ?? []) yield [path, message]
}

const delayRules: Rule = function* ({ input, readout, split }) {
  for (const [path, delays] of [
    ['readout.stateDelays', readout.stateDelays],
    ['input.delays', input.delays],
  ] as const) {
    const delay = Math.max(0, ...delays)
    if (delay > split.buffer)
      yield [
        path,
        `The delay ${delay} is beyond the buffer of ${split.buffer}. Shorten it, or raise split.buffer to ${delay}.`,
      ]
  }
}

const sizeRules: Rule = function* (study) {
  const { input, readout, split, network, device, baselines } = study
  const features = widthOf(study) * (1 + readout.stateDelays.length)
  if (features > limits.features)
    yield [
      'input.maskLength',
      `With its delays and nodes the readout has ${features} features, over the limit of ${limits.features}. Use a shorter mask or fewer delays.`,
    ]
  if (stepsOf(study) === 0)
    yield [
      'network.nodes',
      `${network.nodes} nodes cannot share ${input.maskLength} mask steps. Use fewer nodes, or a longer mask.`,
    ]
  const keepsStates =
    !isPlain(study) || !modelOf(device)?.lines || baselines.includes('esn') || baselines.includes('nvar')
  if (keepsStates && lengthOf(split) * widthOf(study) > limits.stateValues)
    yield [
      'split.train',
      `This study keeps all its responses in memory, and they are over the limit of ${limits.stateValues / 1e6} million. Use shorter sections or a shorter mask.`,
    ]
  if (inputCountOf(study) > limits.inputs)
    yield ['input.delays', `With its delays the study has over ${limits.inputs} inputs. Use fewer.`]
}

const maskRules: Rule = function* (study) {
  const { mask, maskLength } = study.input
  if (mask && mask.length !== inputCountOf(study))
    yield ['input.mask', `The mask has ${mask.length} rows. Give one per input: ${inputCountOf(study)}.`]
  if (mask?.some((row) => row.length !== maskLength))
    yield [
      'input.mask',
      `Every row must hold ${maskLength} values. Make the rows equally long, and do not set or sweep input.maskLength.`,
    ]
}

const companionRules: Rule = function* ({ task, baselines, network }) {
  if (baselines.includes('persistence') && !('horizon' in task))
    yield ['baselines', 'Persistence needs a series to forecast. Remove it, or choose another task.']
  if (network.coupling !== 0 && network.topology === 'none')
    yield ['network.topology', 'A coupling needs links. Choose "ring" or "random", or set the coupling to 0.']
}

/** The hardware answered one drive, so nothing that shapes the drive can vary. */
const recordingRules: Rule = function* ({ task, device, realisations, network, sweep, measures }) {
  if (device.kind !== 'recorded') return
  if (realisations !== 1) yield ['realisations', 'A recording answers one mask. Set this to 1.']
  if (network.nodes !== 1 || network.spread !== 0 || network.coupling !== 0)
    yield ['network.nodes', 'A recording cannot be copied or coupled. Remove the network settings.']
  if (taskKindOf(task).score)
    yield [
      'task.kind',
      'This task has to drive the device itself, which a recording does not allow. Choose another task.',
    ]
  if (measures.some((measure) => measure !== 'effectiveRank'))
    yield ['measures', 'A recording has no thresholds to measure. Keep only the effective rank.']
  const fixed = sweep.findIndex(
    ({ parameter }) =>
      !/^(readout\.|task\.max|device\.(settlingRows|scale)$)/.test(parameter) &&
      !(parameter === 'task.horizon' && task.kind === 'series'),
  )
  if (fixed >= 0)
    yield [`sweep.${fixed}`, 'The hardware answered one drive. Sweep a readout setting instead.']
  if ('file' in task && task.file === device.file && task.import?.gaps)
    yield [
      'task.file',
      "Treating gaps could shift the inputs against the responses in the same file. Mend the file's inputs, and remove task.import.gaps.",
    ]
}

/** Nothing from the test section may reach the pick. */
const searchRules: Rule = function* ({ task, split, search, sweep }) {
  if (search.pick === 'nothing') return
  const [fitted, held] = validationSections(split, search.validation)
  if (fitted.count < 1 || held.count < 2)
    yield [
      'search.validation',
      'This leaves too few samples to fit or to validate. Lengthen the training section.',
    ]
  if (search.metric && !metricsOf(task).includes(search.metric))
    yield ['search.metric', `Choose one of ${metricsOf(task).slice(0, 30).join(', ')}.`]
  if (task.kind === 'series' && task.rescale === 'all')
    yield [
      'task.rescale',
      'A scale from all rows would let the test section affect the pick. Choose "train".',
    ]
  if ('horizon' in task && task.horizon > split.buffer)
    yield [
      'split.buffer',
      `The last validation targets would lie in the test section. Raise the buffer to ${task.horizon}.`,
    ]
  const unfair = sweep.findIndex(({ parameter }) => /^(task\.|split\.|search\.|seed$)/.test(parameter))
  if (unfair >= 0)
    yield [
      `sweep.${unfair}`,
      'A search along this axis would pick the easiest problem, not the best settings. Remove the axis, or the search.',
    ]
}

export function settingProblems(study: Study): Problem[] {
  const rules = [deviceRules, delayRules, sizeRules, maskRules, companionRules, recordingRules, searchRules]
  const broken = rules.flatMap((rule) => [...rule(study)]).map(([path, message]) => ({ path, message }))
  return [...broken, ...(taskKindOf(study.task).check?.(study) ?? [])]
}
