// The sizes that follow from a study's settings.
import { valueAt } from '../base'
import { deviceKindOf } from '../devices/registry'
import { taskKindOf } from '../tasks/registry'
import type { Study } from './schema'

/** The inputs that drive the device, of which each delayed copy is one. */
export function inputCountOf({ task, input }: Study): number {
  return taskKindOf(task).inputCount(task) * (1 + input.delays.length)
}

/** The most that the sizes of the inputs add up to. Times the gain, it bounds the drive of any random mask. */
export function inputReachOf(study: Study): number {
  return inputCountOf(study) * (taskKindOf(study.task).largestInput ?? 1)
}

/** The mask steps that each node takes for one sample. */
export function stepsOf({ input, network }: Study): number {
  return network.maskSteps === 'shared' ? Math.floor(input.maskLength / network.nodes) : input.maskLength
}

/** Responses to one sample. */
export function widthOf(study: Study): number {
  return deviceKindOf(study.device).recording?.width(study) ?? study.network.nodes * stepsOf(study)
}

export const isCoupled = ({ network }: Study) => network.topology !== 'none' && network.coupling !== 0

/** Whether the readout sees one device's responses just as they are: no network, no read-out noise, no converter, no reset. */
export function isPlain(study: Study): boolean {
  const [{ nodes, spread }, { noise, bits }] = [study.network, study.readout]
  return (
    nodes === 1 &&
    spread === 0 &&
    !isCoupled(study) &&
    noise === 0 &&
    bits === 0 &&
    !valueAt(study.task, 'reset')
  )
}
