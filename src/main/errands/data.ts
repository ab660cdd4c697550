import { basename } from 'node:path'
import type { ImportSettings } from '../../core/data/import-settings'
import { inspectionOf } from '../../core/data/inspect'
import { previewOf, type DataPreview } from '../../core/data/preview'
import { readFile } from '../../core/data/read'
import { readInput } from '../files'

export function previewFile(path: string, settings: ImportSettings): DataPreview {
  const reading = readFile(readInput(path), basename(path), settings)
  const inspection = inspectionOf(reading, basename(path), settings)
  return previewOf(inspection, reading.tables[(inspection.table ?? 1) - 1])
}
