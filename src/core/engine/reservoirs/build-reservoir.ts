import { keepRecent, once } from '../../base'
import type { DeviceModel } from '../../devices/device-model'
import { atStepDuration } from '../../devices/lag'
import { buildModel, deviceKindOf } from '../../devices/registry'
import { drawMasking } from '../../study/masking'
import type { Study } from '../../study/schema'
import { choosesRidge, hasRange } from '../../study/score-columns'
import { widthOf } from '../../study/shape'
import { chooseSubsteps } from '../substeps'
import type { Workload } from '../workload'
import { buildConverter, converting, convertRow, drawUnitNoise } from './converter'
import type { RowStore } from './kept-rows'
import { drawNetwork, networkStarter } from './network'
import { kernelPass } from './network-kernel'
import type { Reservoir } from './reservoir'
import { straightDeviceOf, straightReservoir } from './straight'
import {
  copying,
  holding,
  passingThrough,
  resettingPass,
  type RowSource,
  steppedPass,
  storedPass,
  withStateDelays,
} from './stream'

export type BuildReservoir = (workload: Workload, realisation: number) => Reservoir

const rereadsResponses = (study: Study) =>
  study.split.folds !== undefined || choosesRidge(study) || study.readout.bits > 0

const reusesNoise = (study: Study) =>
  study.sweep.some(({ parameter }) => parameter !== 'readout.ridge') ||
  hasRange(study) ||
  study.baselines.includes('no-hysteresis') ||
  rereadsResponses(study)

/** One mask's responses before the read-out. */
interface Responses {
  source: RowSource
  isKept?: boolean
  start?: Reservoir['start']
}

/** The responses behind the study's read-out noise and converter. */
function readOut(
  study: Study,
  workload: Workload,
  realisation: number,
  { source, isKept, start }: Responses,
): Reservoir {
  const width = widthOf(study)
  const computed = holding(width, source)
  const held = isKept ? workload.keptResponses.keep([source], width, computed) : computed
  const noiseless = {
    width,
    start,
    responder: withStateDelays(width, isKept ? copying(width, held) : source),
  }
  if (study.readout.noise === 0 && study.readout.bits === 0) return noiseless
  const converter = buildConverter(study, realisation, noiseless, workload.sections[0])
  const drawn = drawUnitNoise(converter, width)
  const noise = reusesNoise(study) ? workload.keptNoise.keep([study.seed, realisation], width, drawn) : drawn
  return {
    width,
    responder: withStateDelays(width, converting(converter, width, held, noise)),
    start:
      start &&
      ((options) => {
        const step = start(options)
        return (u, sample, out) => {
          step(u, sample, out)
          convertRow(converter, out, sample)
        }
      }),
  }
}

/** Prepares a mask once for all sections of a loaded series, so that its validation and folds share their work. */
function sharedBySections(
  prepare: (workload: Workload, realisation: number) => (trained: Workload) => Reservoir,
): BuildReservoir {
  const latest = keepRecent<RowStore, ReturnType<typeof prepare>>(1)
  return (workload, realisation) =>
    latest(workload.keptResponses, realisation, () => prepare(workload, realisation))(workload)
}

/**
 * Prepares what all masks share. The result builds the study's device or network as the readout sees it with one
 * mask. `change` alters the device's model first.
 */
export function prepareReservoir(study: Study, change?: (model: DeviceModel) => DeviceModel): BuildReservoir {
  const width = widthOf(study)
  const own = buildModel(study.device, study.input.stepDuration)
  if (!own)
    return (workload, realisation) => {
      const {
        series,
        sections: [train],
      } = workload
      const ofFold = train.omitted && train
      const states = deviceKindOf(study.device).recording!.readStates(study, series.recording, ofFold)
      return readOut(study, workload, realisation, {
        source: passingThrough(width, storedPass(states, width)),
      })
    }

  const given = change?.(own) ?? own
  const straight = !change && straightDeviceOf(study)
  const kernel = straight ? undefined : atStepDuration(given, study.input.stepDuration).kernel?.()
  // A search validates only the device itself.
  const isKept = rereadsResponses(study) || (!change && study.search.pick !== 'nothing')
  return sharedBySections((workload, realisation) => {
    const { series } = workload
    const solved = chooseSubsteps(study, given, series, realisation).model
    const model = atStepDuration(solved, study.input.stepDuration)
    const network = drawNetwork(study, model, realisation)
    const start = networkStarter(network, model)
    if (straight)
      return once(() => ({
        ...straightReservoir(workload, drawMasking(study, realisation), straight),
        start,
      }))
    const begin =
      resettingPass(start, series, width) ??
      (kernel ? kernelPass(network, kernel, workload) : () => steppedPass(start(), series.inputs, width))
    const responses = { source: passingThrough(width, begin), isKept, start }
    const readOutOn = (trained: Workload) => readOut(study, trained, realisation, responses)
    // Only a converter depends on the sections: it spans the responses of the one that is trained.
    return study.readout.bits > 0 ? readOutOn : once(() => readOutOn(workload))
  })
}
