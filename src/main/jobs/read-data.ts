import { basename } from 'node:path'
import { isSlowToRead, type OnProgress } from '../../core/data/found'
import type { ImportSettings } from '../../core/data/import-settings'
import { loadReaderFor } from '../../core/data/on-demand'
import { ambiguityOf, cyclesOf, readFile } from '../../core/data/read'
import { previewFile } from '../../core/measurements/preview-file'
import { readInput, sha256 } from '../files'

export interface DataRequest {
  path: string
  settings: ImportSettings
}

async function read({ path, settings }: DataRequest, onProgress: OnProgress) {
  const [bytes, name] = [readInput(path), basename(path)]
  await loadReaderFor(bytes, name)
  return {
    bytes,
    name,
    reading: readFile(bytes, name, settings, isSlowToRead(bytes) ? onProgress : undefined),
  }
}

/** The tables stay behind, since sending those of a large file would take several times their memory. */
export async function previewData(request: DataRequest, onProgress: OnProgress) {
  const { name, reading } = await read(request, onProgress)
  return previewFile(reading, name, request.settings)
}

/** A file with tables of several kinds has none until one is chosen. */
export async function readData(request: DataRequest, onProgress: OnProgress) {
  const { bytes, name, reading } = await read(request, onProgress)
  return { sha256: sha256(bytes), tables: cyclesOf(reading), refusal: ambiguityOf(reading, name) }
}
