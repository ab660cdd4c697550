// How the rows of a recording belong to those of an input that the user's own file gives.
import { counting, keepRecent, sum } from '../base'
import { sharesFile, type StudyData } from '../data/file-settings'
import { type DataTable, pickTableRows, withCompanions } from '../data/table'
import { rowsPerSampleOf } from '../devices/recorded-responses'
import { followsMask } from '../devices/recorded-settings'
import { recordedOf } from '../devices/registry'
import type { Study } from './schema'

/** Whether hardware was given the user's input as it is, and not through the study's mask. */
export function playedOwnInput({ task, device, input }: Study): boolean {
  const recorded = recordedOf(device)
  return (
    'file' in task &&
    task.file !== undefined &&
    recorded !== undefined &&
    !followsMask({ device: recorded, input })
  )
}

export const rowCountOf = (table: DataTable) => sum(withCompanions(table).map(({ rows }) => rows))

/** Whether the input's table has a row for each row of the recording. */
export function isRowByRow({ task, device }: StudyData): boolean {
  if (!task || !device || rowCountOf(task) !== rowCountOf(device)) return false
  // Many short files are one sample each, even if a long input happens to have as many rows as they have together.
  return task.files !== undefined || (device.files?.length ?? 0) ** 2 <= device.rows
}

/** Whether the files themselves pair each sample with its rows. */
export function isInStep(study: Study, data: StudyData): boolean {
  const { readingsPerSample, runs } = recordedOf(study.device) ?? {}
  const isPaired = readingsPerSample !== undefined || runs !== undefined
  return isPaired || sharesFile(study) || (playedOwnInput(study) && isRowByRow(data))
}

/** The middle row of each sample, where the input has settled. Files that are one sample each are no runs. */
function keepRowPerSample(table: DataTable, rowsEach: number): DataTable {
  const middles = counting(0, Math.floor(table.rows / rowsEach) - 1).map((k) =>
    Math.floor((k + 0.5) * rowsEach),
  )
  const files = table.files?.map((file) => ({ ...file, firstRow: Math.round(file.firstRow / rowsEach) }))
  return {
    ...(rowsEach === 1 ? table : pickTableRows(table, middles)),
    files: files?.length === middles.length ? undefined : files,
    companions: table.companions?.map((own) => keepRowPerSample(own, rowsEach)),
  }
}

const recentTables = keepRecent<DataTable, DataTable>(2)

/** The task's table, with one row for each sample that the recording has. */
export function inputTableOf(study: Study, data: StudyData): DataTable | undefined {
  const [device, { task: table, device: recording }] = [recordedOf(study.device), data]
  if (!table || !recording || !device || !playedOwnInput(study)) return table
  const rowsEach = device.readingsPerSample === undefined ? 1 : rowsPerSampleOf(device)
  const [isAlike, samples] = [
    isRowByRow(data),
    Math.floor((rowCountOf(recording) - Math.max(0, device.start ?? 0)) / rowsEach),
  ]
  const files = table.files ?? recording.files
  return recentTables(table, [isAlike, rowsEach, samples, files?.map(({ firstRow }) => firstRow)], () => {
    if (isAlike) return keepRowPerSample({ ...table, files }, rowsEach)
    // A long series may have been played only in part.
    const isCut =
      device.readingsPerSample !== undefined && !table.files && !table.companions && samples < table.rows
    return isCut ? pickTableRows(table, counting(0, samples - 1)) : table
  })
}
