import { basename } from 'node:path'
import { loadReaderFor } from '../../core/data/binary/workbook-reader'
import type { ImportSettings } from '../../core/data/import-settings'
import { inspectReading } from '../../core/data/inspect'
import { buildPreview } from '../../core/data/preview'
import { ambiguityOf, cyclesOf, readFile } from '../../core/data/read'
import { readInput, sha256 } from '../files'

/** One reading serves the preview and the study. A file with tables of several kinds has a preview, but no table yet. */
export async function readData(path: string, settings: ImportSettings) {
  const [bytes, name] = [readInput(path), basename(path)]
  await loadReaderFor(bytes)
  const reading = readFile(bytes, name, settings)
  const inspection = inspectReading(reading, name, settings)
  const shown = reading.tables[(inspection.table ?? 1) - 1]
  return {
    sha256: sha256(bytes),
    preview: buildPreview(inspection, shown),
    tables: cyclesOf(reading),
    refusal: ambiguityOf(reading, name),
  }
}
