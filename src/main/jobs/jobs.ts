// Work that may take long, and so runs in a worker. Each job takes one request and gives plain data. It may report its progress.
import type { Estimate } from '../../core/api'
import { limits, type Range } from '../../core/base'
import { hasTables, requireTable, type StudyData } from '../../core/data/file-settings'
import type { OnProgress } from '../../core/data/found'
import type { Encoding } from '../../core/data/import-settings'
import { rawTextOf } from '../../core/data/raw-text'
import { withTransposeAdvice } from '../../core/data/transpose'
import { buildModel } from '../../core/devices/registry'
import { repeatsStoredScores } from '../../core/engine/corrections'
import { estimateRunTime } from '../../core/engine/estimate'
import { ScoreTable } from '../../core/engine/score-table'
import { SeriesCache } from '../../core/engine/series-cache'
import { SingleMask } from '../../core/engine/single-mask'
import { type Trace, traceDevice } from '../../core/engine/trace'
import { atShownPoint } from '../../core/study/shown-point'
import { thinReplay } from '../../core/figures/fit-figure'
import type { Overlay } from '../../core/recordings/overlay'
import type { LoopSettings } from '../../core/fitting/measured-device'
import { replayMeasurements } from '../../core/fitting/replay'
import { fitterOf } from '../../core/fitting/fitters'
import { compareRecording } from '../../core/laboratory/comparison'
import { drivePieces, type DriveRequest, planDrive } from '../../core/laboratory/drive-plan'
import { findDrive, type KnownDrive, type RecordingFile } from '../../core/laboratory/recognise'
import { stepFileOf } from '../../core/laboratory/step-file'
import { loopReport } from '../../core/results/loop-report'
import { describeDriveRange } from '../../core/results/best-drive'
import { findWarnings } from '../../core/results/checks/checks'
import { perMaskCsv, searchCsv, summaryCsv } from '../../core/results/csv'
import { answerTask } from '../../core/results/device-page'
import { reportDevice } from '../../core/results/device-report'
import type { MaskTable } from '../../core/results/mask-table-titles'
import { maskTableCsv } from '../../core/results/mask-tables'
import { findUncertainties } from '../../core/results/uncertainty'
import { gatherResults, summarise } from '../../core/results/summary'
import { fitContextOf } from '../../core/study/fit-context'
import { fitStudy } from '../../core/study/fit-study'
import { resolveStudy } from '../../core/study/resolve'
import type { Study, StudyDraft } from '../../core/study/schema'
import { packPaths } from '../data-source'
import { readInput, writeContents } from '../files'
import { addDataFile, hasChecksumButForLineEnds, isDamagedData } from '../project/data-store'
import type { FigureFileRequest } from './figure-file'
import type { DataRequest } from './read-data'
import { unzipProject, zipProject } from './zip'

interface StudyRequest {
  study: Study
  data?: StudyData
}

/** `study` has the settings of one sweep point. */
export interface MaskRequest extends StudyRequest {
  realisation: number
}

/** A run's finished trainings. */
interface ScoresRequest extends StudyRequest {
  rows: Float64Array
}

/** The job writes this file itself, so that a large one never crosses between processes. */
interface Target {
  file: string
}

const generated = new SeriesCache()
let fromFiles = generated

/** Series are kept from job to job, since a form asks again at every edit. */
function cacheFor(data?: StudyData): SeriesCache {
  if (!hasTables(data)) return generated
  return (fromFiles = fromFiles.data === data ? fromFiles : new SeriesCache(data))
}

function singleMask({ study, realisation, data }: MaskRequest): SingleMask {
  return new SingleMask(study, cacheFor(data).load(study), realisation)
}

function scoresOf({ study, rows }: ScoresRequest): ScoreTable {
  const scores = new ScoreTable(study)
  scores.add(rows)
  return scores
}

const runTableWriters = {
  summary: (scores: ScoreTable) => summaryCsv(summarise(scores)),
  'per-mask': perMaskCsv,
  search: (scores: ScoreTable) => searchCsv(gatherResults(scores)),
}

// The libraries that draw and read files are large, so they are loaded on first use.
export const jobs = {
  addDataFile: ({ folder, name, source }: { folder: string; name: string; source: Uint8Array | string }) =>
    addDataFile(folder, name, typeof source === 'string' ? readInput(source) : source),
  joinDataFiles({ folder, paths }: { folder: string; paths: string[] }) {
    const { name, bytes } = packPaths('The selection', paths)
    return addDataFile(folder, name, bytes)
  },
  previewData: async (request: DataRequest, onProgress: OnProgress) =>
    (await import('./read-data')).previewData(request, onProgress),
  readData: async (request: DataRequest, onProgress: OnProgress) =>
    (await import('./read-data')).readData(request, onProgress),
  readRawText: ({ path, firstLine, encoding }: { path: string; firstLine: number; encoding?: Encoding }) =>
    rawTextOf(readInput(path), path, firstLine, encoding),
  resolveStudy: ({ draft, data }: { draft: StudyDraft; data: StudyData }) => resolveStudy(draft, data),
  fitLoop: ({ device, data }: { device: LoopSettings; data: StudyData }) =>
    withTransposeAdvice(data, () => loopReport(device, requireTable(data.device, 'device.file'))),
  fitDevice: ({ device, data }: { device: LoopSettings; data: StudyData }) =>
    withTransposeAdvice(data, () => reportDevice(device, requireTable(data.device, 'device.file'))),
  fitStudy: ({ draft, data }: { draft: StudyDraft; data: StudyData }) => fitStudy(draft, data).study,
  replayFit: ({ study, data }: StudyRequest) =>
    thinReplay(replayMeasurements(study.device, data?.device, study.input.stepDuration)),
  findUncertainties: (request: ScoresRequest) =>
    findUncertainties(gatherResults(scoresOf(request)), cacheFor(request.data)),
  answerTask: ({ runId, bestRange, ...request }: ScoresRequest & { runId: string; bestRange?: Range }) =>
    answerTask(runId, { ...gatherResults(scoresOf(request)), bestRange }, generated),
  describeDriveRange: ({ study, data }: StudyRequest) =>
    describeDriveRange(study, cacheFor(data).load(study)),
  estimate({ study, data, workers }: StudyRequest & { workers: number }): Estimate {
    const [table, series] = [new ScoreTable(study), cacheFor(data)]
    const warnings = findWarnings({ study, series })
    const seconds = estimateRunTime(table, series) / workers
    return { trainings: table.total, seconds, warnings, warning: warnings[0]?.message }
  },
  checkRun: ({ study, data, rows }: StudyRequest & { rows?: Float64Array }) =>
    findWarnings({ study, series: data && cacheFor(data), scores: rows && scoresOf({ study, rows }) }),
  repeatsStoredScores: (request: ScoresRequest) =>
    repeatsStoredScores(scoresOf(request), cacheFor(request.data)),
  hasChecksums: ({ paths, checksums }: { paths: string[]; checksums: string[] }) =>
    paths.length === checksums.length &&
    paths.every((path, i) => hasChecksumButForLineEnds(readInput(path), checksums[i])),
  evaluateMask: (request: MaskRequest) => singleMask(request).evaluate(),
  traceDevice({ study: swept, realisation, data = {} }: MaskRequest): Trace | Overlay {
    const study = atShownPoint(swept)
    const [model, series] = [buildModel(study.device, study.input.stepDuration), cacheFor(data).load(study)]
    if (model) return traceDevice(study, model, series, realisation)
    return fitterOf(study.device)!.overlay!(
      study,
      fitContextOf(study, data, () => series),
    )
  },
  planDrive: (request: DriveRequest & StudyRequest) => planDrive(request, cacheFor(request.data)),
  writeDrive: (request: DriveRequest & StudyRequest & Target) =>
    writeContents(request.file, drivePieces(request, cacheFor(request.data))),
  findDrive: ({ drives, ...recording }: RecordingFile & { drives: KnownDrive[] }) =>
    findDrive(drives, recording),
  compareRecording: (request: ScoresRequest & { drive: Study }) =>
    compareRecording(request.drive, scoresOf(request), cacheFor(request.data)),
  makeStepFile: ({
    drive,
    study,
    data,
    measurements,
  }: StudyRequest & { drive: Study; measurements: StudyDraft }) =>
    stepFileOf(drive, study, cacheFor(data), measurements),
  writeMaskTable: (request: MaskRequest & Target & { table: MaskTable }) =>
    writeContents(request.file, maskTableCsv(singleMask(request), request.table)),
  writeRunTable: (request: ScoresRequest & Target & { table: keyof typeof runTableWriters }) =>
    writeContents(request.file, runTableWriters[request.table](scoresOf(request))),
  figureFile: async (request: FigureFileRequest) => (await import('./figure-file')).figureFile(request),
  inlineSvg: async ({
    figure,
    settings,
    id,
  }: Pick<FigureFileRequest, 'figure' | 'settings'> & { id: string }) =>
    (await import('./svg')).drawSvg(figure, settings, id).svg,

  writeZip({ folder, dataFiles, file }: Target & { folder: string; dataFiles: string[] }) {
    writeContents(file, zipProject(folder, dataFiles))
    return { damagedData: dataFiles.filter((name) => isDamagedData(folder, name)) }
  },
  unzipProject: ({ file, folder }: { file: string; folder: string }) =>
    unzipProject(file, readInput(file, limits.zipBytes), folder),
}

export type JobName = keyof typeof jobs
export type JobRequest<N extends JobName> = Parameters<(typeof jobs)[N]>[0]
export type JobResult<N extends JobName> = Awaited<ReturnType<(typeof jobs)[N]>>
