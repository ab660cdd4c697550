import type { DeviceModel } from '../../devices/device-model'
import { atStepDuration } from '../../devices/lag'
import { buildModel, deviceKindOf } from '../../devices/registry'
import { drawMasking } from '../../study/masking'
import type { Study } from '../../study/schema'
import { widthOf } from '../../study/shape'
import { chooseSubsteps } from '../substeps'
import type { Workload } from '../workload'
import { buildConverter, converting, convertRow, drawUnitNoise } from './converter'
import { keptNoise, keptResponses, rereadsResponses, reusesNoise } from './kept-rows'
import { drawNetwork, networkStarter } from './network'
import { kernelPass } from './network-kernel'
import type { Reservoir } from './reservoir'
import { straightDeviceOf, straightReservoir } from './straight'
import {
  passingThrough,
  resettingPass,
  type RowSource,
  steppedPass,
  storedPass,
  withStateDelays,
} from './stream'

export type BuildReservoir = (workload: Workload, realisation: number) => Reservoir

/** The responses, and their rule if they have one, behind the study's read-out noise and converter. */
function readOut(
  study: Study,
  { series, sections: [train] }: Workload,
  realisation: number,
  responses: RowSource,
  start?: Reservoir['start'],
): Reservoir {
  const width = widthOf(study)
  const noiseless = { width, start, responder: withStateDelays(width, responses) }
  if (study.readout.noise === 0 && study.readout.bits === 0) return noiseless
  const converter = buildConverter(study, realisation, noiseless, train)
  const drawn = drawUnitNoise(converter, width)
  const noise = reusesNoise(study)
    ? keptNoise.keep([study.seed, realisation], series.inputs[0].length, width, drawn)
    : drawn
  return {
    width,
    responder: withStateDelays(width, converting(converter, width, responses, noise)),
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
      return readOut(study, workload, realisation, passingThrough(width, storedPass(states, width)))
    }

  const given = change?.(own) ?? own
  const straight = !change && straightDeviceOf(study)
  const kernel = straight ? undefined : atStepDuration(given, study.input.stepDuration).kernel?.()
  // A search validates only the device itself.
  const isKept = rereadsResponses(study) || (!change && study.search.pick !== 'nothing')
  return function build(workload, realisation) {
    const { series } = workload
    const solved = chooseSubsteps(study, given, series, realisation).model
    const model = atStepDuration(solved, study.input.stepDuration)
    const network = drawNetwork(study, model, realisation)
    const start = networkStarter(network, model)
    if (straight) return { ...straightReservoir(workload, drawMasking(study, realisation), straight), start }
    const begin =
      resettingPass(start, series, width) ??
      (kernel ? kernelPass(network, kernel, workload) : () => steppedPass(start(), series.inputs, width))
    const computed = passingThrough(width, begin)
    const responses = isKept
      ? keptResponses.keep([build, series, realisation], series.inputs[0].length, width, computed)
      : computed
    return readOut(study, workload, realisation, responses, start)
  }
}
