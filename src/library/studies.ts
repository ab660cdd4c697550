import { InputError } from '../core/base'
import { computeScores } from '../core/engine/evaluator'
import { ScoreTable } from '../core/engine/score-table'
import { SeriesCache } from '../core/engine/series-cache'
import { findWarnings } from '../core/results/checks/checks'
import { summaryCsv as csvOf } from '../core/results/csv'
import { describeFindings } from '../core/results/findings'
import { gatherResults, summarise as summaryOf, type Summary, summaryRows } from '../core/results/summary'
import { withUncertainties } from '../core/results/uncertainty'
import { parseStudy } from '../core/study/parse'
import { presets as corePresets } from '../core/study/presets'
import { resolveStudy as resolveWithData } from '../core/study/resolve'
import type { Sources, Warning } from './data'
import { readStudyData } from './tables'

/** A study in the JSON format of the manual. It is checked when it is used. */
export type Study = Record<string, unknown>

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
  warnings?: Warning[]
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

export function presets(): Preset[] {
  return corePresets.map(({ id, description, draft }) => ({ id, description, study: structuredClone(draft) }))
}

/** Checks a study, and fills in every default. */
export function resolveStudy(study: Study, files: Sources = {}): Study {
  return resolveWithData(study, readStudyData(study, files))
}

/** Computes every score on the calling thread. They are those of `hyslab run`, to the last bit. */
export function runStudy(study: Study, files: Sources = {}): Run {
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
  return [...summaryRows(summariseRun(run))]
}

/** The text that `hyslab run` prints. */
export function summaryCsv(run: Run): string {
  return [...csvOf(summariseRun(run))].join('')
}
