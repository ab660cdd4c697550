// The start of a recording, for the checks to look at.
import { counting, keepRecent } from '../../base'
import type { DataTable } from '../../data/table'
import type { DeviceUse } from '../../devices/device-kind'
import { type Recorded, stepsPerSample } from '../../devices/recorded-settings'
import { atStep, readStates } from '../../devices/recorded-states'
import { recordedOf } from '../../devices/registry'
import type { Subject } from './check'

/** Enough samples to tell a correlation from chance. */
const SAMPLES_LOOKED_AT = 3000

/** A column of a recording as the readout sees it, with an array for each step of a sample. */
interface Column {
  name: string
  steps: Float64Array[]
}

/** Several checks look at them. */
const recentColumns = keepRecent<DataTable, Column[]>(1)

export function readColumns({ study, series }: Subject): Column[] {
  const [device, table] = [recordedOf(study.device), series?.data.device]
  return device && table ? recentColumns(table, study, () => splitColumns({ ...study, device }, table)) : []
}

function splitColumns(use: DeviceUse<Recorded>, table: DataTable): Column[] {
  const names = (use.device.responses ?? []).map(String)
  const [steps, count] = [stepsPerSample(use), stepsPerSample(use) * names.length]
  const states = readStates(use, table).subarray(use.split.buffer * count)
  const some = states.slice(0, SAMPLES_LOOKED_AT * count)
  return names.map((name, c) => ({
    name,
    steps: counting(0, steps - 1).map((step) => atStep(some, step * names.length + c, count)),
  }))
}

/** The first input, at the samples of {@link readColumns}. */
export const readInput = ({ study, series }: Subject) =>
  series!.load(study).inputs[0].subarray(study.split.buffer).subarray(0, SAMPLES_LOOKED_AT)
