import type { DeviceModel } from '../../devices/device-model'
import { atStepDuration } from '../../devices/lag'
import { buildModel, deviceKindOf } from '../../devices/registry'
import { drawMasking } from '../../study/masking'
import type { Study } from '../../study/schema'
import { widthOf } from '../../study/shape'
import type { Workload } from '../workload'
import { buildConverter } from './converter'
import { networkStarter } from './network'
import { collectStates, type Reservoir, stepped, storedResponder } from './reservoir'
import { straightDeviceOf, straightReservoir } from './straight'

/** The study's device or network, as the readout sees it with one mask. `change` alters the device's model first. */
export function buildReservoir(
  study: Study,
  workload: Workload,
  realisation: number,
  change?: (model: DeviceModel) => DeviceModel,
): Reservoir {
  const {
    series,
    sections: [train],
  } = workload
  const width = widthOf(study)
  const own = buildModel(study.device)
  const model = own && atStepDuration(change?.(own) ?? own, study.input.stepDuration)
  const start = model && networkStarter(study, model, realisation)
  const straight = !change && straightDeviceOf(study)
  if (straight) return { ...straightReservoir(workload, drawMasking(study, realisation), straight), start }
  if (start && study.readout.noise === 0 && study.readout.bits === 0)
    return stepped(width, series.inputs, start)

  const states = start
    ? collectStates(start(), series.inputs, width)
    : deviceKindOf(study.device).recording!.readStates(study, series.recording)
  const convert = buildConverter(
    study,
    realisation,
    states.subarray(train.first * width, (train.first + train.count) * width),
  )
  for (let k = 0; k < states.length / width; k++) convert(states.subarray(k * width, (k + 1) * width), k)
  return {
    width,
    responder: () => storedResponder(states, width),
    start:
      start &&
      ((options) => {
        const step = start(options)
        return (u, sample, out) => {
          step(u, sample, out)
          convert(out, sample)
        }
      }),
  }
}
