// What the window and `hyslab inspect` say of a file.
import { joinTables } from '../data/file-settings'
import type { ImportSettings } from '../data/import-settings'
import { inspectReading, type Inspection } from '../data/inspect'
import { type Outlines, outlineColumns } from '../data/outlines'
import { cyclesOf, type Reading } from '../data/read'
import { findJoins } from '../data/split-recordings'
import { findLikelyLabels, type LikelyLabels } from './likely-labels'
import { findLikelyRecording } from './likely-recording'
import { interpretTable, type Meaning } from './likely-use'

export interface FileMeaning extends Meaning {
  /** If the file seems to hold responses to an input of the user's own. */
  asRecording?: { input?: string }
  asLabels: LikelyLabels
  /** Which of those and `use` is suggested. */
  likelyUse: Meaning['use'] | 'own-input' | 'labels'
}

export interface DataPreview extends FileMeaning {
  inspection: Inspection
  /** Of the table that is shown: the chosen one, or else the first. */
  outlines: Outlines
  /** Whether the plausible tables have the same columns, so that a study can take them all. */
  canTakeAll: boolean
  /** How many recordings they seem to hold, as a series. */
  recordings: number
}

/** Of all the plausible tables if they can be taken together, and otherwise of the first. */
export function interpretFile(reading: Reading): FileMeaning {
  const table = joinTables([cyclesOf(reading) ?? [reading.tables[0]]])
  const [meaning, asLabels] = [interpretTable(table), findLikelyLabels(table)]
  const asRecording = findLikelyRecording(table, meaning.use === 'loop')
  const isLabelled =
    asRecording?.input === undefined &&
    (asLabels.evidence === 'name' || (asLabels.evidence === 'values' && meaning.use === 'series'))
  const likelyUse = isLabelled ? 'labels' : asRecording ? 'own-input' : meaning.use
  return { ...meaning, asRecording, asLabels, likelyUse }
}

export function previewFile(reading: Reading, fileName: string, settings: ImportSettings): DataPreview {
  const inspection = inspectReading(reading, fileName, settings)
  const [tables, shown] = [cyclesOf(reading), reading.tables[(inspection.table ?? 1) - 1]]
  return {
    inspection,
    ...interpretFile(reading),
    outlines: outlineColumns(shown),
    canTakeAll: tables !== undefined,
    recordings: (tables ?? []).reduce((count, table) => count + 1 + findJoins(table).length, 0),
  }
}
