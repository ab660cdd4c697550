import { formatList, refuse } from '../core/base'
import { asFileKeys, joinTables } from '../core/data/file-settings'
import { replayTable } from '../core/fitting/replay'
import { EQUATION_KEYS, outlineFit, STUDY_KEYS } from '../core/fitting/sentences/findings'
import { reportDevice } from '../core/results/device-report'
import { fitStudy, withMeasurements } from '../core/study/fit-study'
import { studiesFromFit } from '../core/study/fitted-studies'
import { type ReadyTask, readyTasks } from '../core/study/ready-tasks'
import { resolveStudy } from '../core/study/resolve'
import type { Columns, Sources, Warning } from './data'
import type { Study } from './studies'
import { numbersIn, readStudyData, tableOfColumns } from './tables'

/** One record of a device, in the order in which it was taken. A response of NaN only sets the history. */
export type Measurement = {
  drive: ArrayLike<number>
  response: ArrayLike<number>
  time?: ArrayLike<number>
}

/** What `hyslab loop --json` and `hyslab fit --json` give. */
export interface Fit {
  model: string
  /** The held-out NRMSE of each model, by its name. */
  errors: Record<string, number>
  /** The scatter of one reading, as `readout.noise`. */
  noise: number
  /** Of equations: the standard error of each fitted value, by its name. */
  uncertainties?: Record<string, number>
  /** Each with a `code` and its numbers. */
  findings: { code: string }[]
  sentences: string[]
  warnings: Warning[]
  study: Study
  /** Those that the study names, to be passed on with it. */
  files: Sources
}

export interface FitOptions {
  /** By default `auto`, which picks by the held-out error. */
  model?: string
  /** What the study finds the best drive for. By default `capacity`. */
  task?: string
  /** Whether the response was stored without its sign. By default that is guessed. */
  magnitude?: boolean
}

export interface Replay {
  prediction: Float64Array
  /** Against the response, if one was given. */
  nrmse?: number
  warnings: Warning[]
}

/** The arrays are copied, so that a caller who fills them again does not change a fit's study. */
function asFiles(given: Measurement | Measurement[]) {
  const records = [given].flat().map(({ drive, response, time }): Columns => ({
    drive: numbersIn(drive, 'drive'),
    response: numbersIn(response, 'response'),
    ...(time && { time: numbersIn(time, 'time') }),
  }))
  if (records.length === 0) refuse('', 'There is no measurement. Give a drive and a response.')
  const names = records.map((_, at) => `measurement ${at + 1}`)
  return {
    names,
    files: Object.fromEntries(names.map((name, at) => [name, records[at]])),
    table: joinTables(records.map((record, at) => [tableOfColumns(record, names[at])])),
    columns: { drive: 'drive', response: 'response', time: records[0].time && 'time' },
  }
}

/** Fits a model to the measurements of one device, as `hyslab loop` does. Its study finds the best drive. */
export function fitDevice(
  measurements: Measurement | Measurement[],
  { model = 'auto', task = 'capacity', magnitude }: FitOptions = {},
): Fit {
  if (!Object.hasOwn(readyTasks, task)) refuse('task', `Choose from ${formatList(Object.keys(readyTasks))}.`)
  const { names, files, table, columns } = asFiles(measurements)
  const fit = reportDevice({ ...columns, model, magnitude }, table)
  const draft = { name: 'Device', device: { kind: 'measured', ...asFileKeys(names) } }
  const [study] = studiesFromFit(draft, fit, { tasks: [task as ReadyTask] })
  return { ...outlineFit(fit.summary, STUDY_KEYS), study, files }
}

/** Fits the parameters of a study's equations, as `hyslab fit` does. `files` are any that the study names. */
export function fitEquations(
  study: Study,
  measurements: Measurement | Measurement[],
  files: Sources = {},
): Fit {
  const [own, measured] = [readStudyData(study, files), asFiles(measurements)]
  const fit = fitStudy(withMeasurements(study, own.device, measured), { ...own, device: measured.table })
  return {
    ...outlineFit(fit.summary, EQUATION_KEYS),
    study: fit.study,
    files: { ...files, ...measured.files },
  }
}

/** Plays a drive through a study's device with no noise, as `hyslab replay` does. */
export function replay(
  study: Study,
  { drive, response, time }: Pick<Measurement, 'drive'> & Partial<Measurement>,
  files: Sources = {},
): Replay {
  const data = readStudyData(study, files)
  const { device, input } = resolveStudy(study, data)
  const { prediction, error, warnings } = replayTable(
    device,
    tableOfColumns({ drive: numbersIn(drive, 'drive'), response, time }, 'The record'),
    { drive: 'drive', response: response && 'response', time: time && 'time' },
    { stepDuration: input.stepDuration, measured: data.device },
  )
  return { prediction, nrmse: error, warnings }
}
