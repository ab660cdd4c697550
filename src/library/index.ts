// What the package exports. Its types name nothing from the core, so the core can change while they stay.
import { InputError, refuse, valueAt } from '../core/base'
import { readWorkbook } from '../core/data/binary/workbook'
import { loadReaderFor as loadReader, provideWorkbookReader } from '../core/data/on-demand'
import { dataFilesOf, type StudyData, tablesOf, takesAllTables } from '../core/data/file-settings'
import { checkFolderSize, type NamedBytes, packFiles } from '../core/data/folders/archive'
import { chooseFamily, lastPartOf, namesMatching } from '../core/data/folders/names'
import { type ImportSettings, importSettingsSchema } from '../core/data/import-settings'
import { readTables } from '../core/data/read'
import { withDoubt } from '../core/data/table'
import { computeScores } from '../core/engine/evaluator'
import { ScoreTable } from '../core/engine/score-table'
import { SeriesCache } from '../core/engine/series-cache'
import { findWarnings } from '../core/results/checks/checks'
import { summaryCsv as csvOf } from '../core/results/csv'
import { describeFindings } from '../core/results/findings'
import { withUncertainties } from '../core/results/uncertainty'
import { gatherResults, listSpreads, summarise as summaryOf, type Summary } from '../core/results/summary'
import { parseStudy } from '../core/study/parse'
import { presets as corePresets } from '../core/study/presets'
import { resolveStudy as resolveWithData } from '../core/study/resolve'
import { valuesAt } from '../core/study/sweep'

provideWorkbookReader(readWorkbook)

/** A study in the JSON format of the manual. It is checked when it is used. */
export type Study = Record<string, unknown>

/** The contents of the data files that a study names, under those names. For a pattern or a folder, those of each file. */
export type Files = Record<string, Uint8Array>

export interface Preset {
  id: string
  description: string
  study: Study
}

/** Plain data, which can be passed between threads. */
export interface Run {
  /** With every default filled in. */
  study: Study
  /** As in a project's `scores.npy`. */
  columns: string[]
  /** Row after row, one for each training: by sweep point, then by mask. */
  scores: Float64Array
  /** What may make the scores mislead. The codes stay the same from release to release. */
  warnings?: { code: string; message: string }[]
  /** What the run answers, and what its scores rest on, in the sentences that `hyslab run` prints. */
  findings?: string[]
}

/** One metric at one sweep point, over its masks. */
export interface SummaryRow {
  /** The value of each swept setting, by its path. */
  settings: Record<string, number>
  metric: string
  median: number
  /** Median absolute deviation, unscaled. */
  mad: number
  q25: number
  q75: number
  n: number
}

export interface Table {
  columns: string[]
  /** One array for each column, with NaN where there is no number. */
  values: Float64Array[]
  /** What the reader skipped or was unsure of. */
  notes: string[]
}

/** A mistake in a study or a data file. `path` is the setting at fault, or '' for none in particular. */
export interface Mistake extends Error {
  problems: { path: string; message: string }[]
}

export function isMistake(error: unknown): error is Mistake {
  return error instanceof InputError
}

export function presets(): Preset[] {
  return corePresets.map(({ id, description, draft }) => ({ id, description, study: structuredClone(draft) }))
}

function checkImportSettings(settings: unknown = {}): ImportSettings {
  const { data, error } = importSettingsSchema.safeParse(settings)
  if (data) return data
  throw new InputError(error.issues.map(({ path, message }) => ({ path: path.join('.'), message })))
}

/** To be awaited before an HDF5 or MATLAB 7.3 file is read, or a study that names one is run. It does no harm to others. */
export function loadReaderFor(bytes: Uint8Array): Promise<void> {
  return loadReader(bytes, 'data.zip')
}

/** Reads a data file. `settings` are those of a study's `task.import`. */
export function readTable(bytes: Uint8Array, fileName: string, settings?: Record<string, unknown>): Table {
  const [{ columns, values, notes, doubts }] = readTables(bytes, fileName, checkImportSettings(settings))
  return { columns, values, notes: [...new Set([...notes, ...doubts])] }
}

/** The file of this name, or else those of this folder or pattern as one archive. `path` is the setting to blame. */
function findSource(file: string, files: Files, path: string): NamedBytes & { notes: string[] } {
  if (Object.hasOwn(files, file)) return { name: file, bytes: files[file], notes: [] }
  const pattern = lastPartOf(file).includes('*') ? lastPartOf(file) : undefined
  const folder = pattern ? file.slice(0, -pattern.length) : file.replace(/\/?$/, '/')
  const within = Object.keys(files)
    .filter((key) => key === folder + lastPartOf(key))
    .map(lastPartOf)
  const { names, notes } =
    pattern || within.length === 0
      ? { names: namesMatching(pattern ?? '*', within), notes: [] }
      : chooseFamily(file, within)
  if (names.length === 0)
    refuse(
      path,
      pattern
        ? `Pass the contents of the files in the second argument, under keys that match ${JSON.stringify(file)}.`
        : `Pass the contents of this file in the second argument, under the key ${JSON.stringify(file)}.`,
    )
  const chosen = names.map((name) => ({
    name,
    bytes: files[folder + name],
    size: files[folder + name].length,
  }))
  checkFolderSize(file, chosen)
  return { ...packFiles(chosen, lastPartOf(folder.slice(0, -1))), notes }
}

function readStudyData(study: Study, files: Files): StudyData {
  const parsed = parseStudy(study)
  const read = dataFilesOf(parsed).map(({ section, path, file }) => {
    const { name, bytes, notes } = findSource(file, files, path)
    const settings = checkImportSettings(valueAt(parsed, `${section}.import`))
    const tables = readTables(bytes, name, settings, takesAllTables(parsed, section))
    return { section, setting: path, tables: tables.map((table) => notes.reduce(withDoubt, table)) }
  })
  return tablesOf(read)
}

/** Checks a study, and fills in every default. */
export function resolveStudy(study: Study, files: Files = {}): Study {
  return resolveWithData(study, readStudyData(study, files))
}

/** Computes every score on the calling thread. They are those of `hyslab run`, to the last bit. */
export function runStudy(study: Study, files: Files = {}): Run {
  const data = readStudyData(study, files)
  const series = new SeriesCache(data)
  const table = computeScores(resolveWithData(study, data), series)
  const warnings = findWarnings({ study: table.study, series, scores: table })
  return {
    study: table.study,
    columns: table.columns,
    scores: table.rows(),
    warnings,
    findings: describeFindings(withUncertainties(gatherResults(table), series)),
  }
}

function summariseRun({ study, columns, scores }: Run): Summary {
  const table = new ScoreTable(parseStudy(study))
  if (columns.join() !== table.columns.join() || scores.length !== table.total * columns.length)
    throw new InputError('These scores are not those of this study. Pass a run as runStudy returned it.')
  table.add(scores)
  return summaryOf(table)
}

export function summarise(run: Run): SummaryRow[] {
  const summary = summariseRun(run)
  const { axes, metrics } = summary
  return listSpreads(summary).flatMap((spreads, point) => {
    const values = valuesAt(axes, point)
    const settings = Object.fromEntries(axes.map(({ parameter }, axis) => [parameter, values[axis]]))
    return spreads.flatMap((spread, metric) =>
      spread ? [{ settings, metric: metrics[metric].id, ...spread }] : [],
    )
  })
}

/** The text that `hyslab run` prints. */
export function summaryCsv(run: Run): string {
  return [...csvOf(summariseRun(run))].join('')
}
