import { z } from 'zod'
import { isRecord, oneOf, type Problem, type Spread } from './base'
import type { Command } from './commands'
import { encodings, importSettingsSchema } from './data/import-settings'
import type { DataPreview } from './measurements/preview-file'
import type { RawText } from './data/raw-text'
import { namedPageSchema, pageOf, type PagePanel, pageSchema, type SavedFigure } from './figures/document'
import type { Figure } from './figures/figure'
import {
  dpiLimits,
  draftSchema as draft,
  figureFormats,
  type FigureView,
  idSchema as id,
  maskChoiceShape,
} from './figures/sources'
import type { Comparison } from './laboratory/comparison'
import type { DrivePlan } from './laboratory/drive-plan'
import { probeSchema } from './laboratory/probe'
import {
  deviceShape,
  type ProjectDevice,
  type ProjectDrive,
  type StudyTies,
  studyTiesShape,
} from './laboratory/records'
import type { LoopReport } from './results/loop-report'
import type { Claim } from './replication/claim'
import type { Warning } from './results/checks/check'
import type { DevicePage } from './results/device-page'
import type { DeviceReport } from './results/device-report'
import { type MaskTable, maskTables } from './results/mask-table-titles'
import { type Methods, type MethodsFormat, methodsFormats } from './results/methods/formats'
import type { TablePage } from './results/tables'
import { figureSettingsSchema } from './study/figure-settings'
import { type Study, type StudyDraft, studySchema } from './study/schema'
import type { Axis } from './study/sweep'

export interface ProjectStudy extends StudyTies {
  id: string
  /** As the user wrote it, without defaults. */
  draft: StudyDraft
  /** Later edits that are not yet a valid study. The form shows these, and runs wait until they are mended. */
  unfinishedDraft?: StudyDraft
  /** A deleted study keeps its runs, and can be brought back. */
  isDeleted?: boolean
}

export const runStates = ['running', 'paused', 'interrupted', 'cancelled', 'failed', 'finished'] as const

/** A queued run counts as `running`. `interrupted` is one that was running when its process ended. */
export type RunState = (typeof runStates)[number]

export interface RunInfo {
  id: string
  studyId: string
  study: Study
  state: RunState
  appVersion: string
  createdAt: string
  finishedAt?: string
  error?: string
  /** Trainings solved by SVD because Cholesky could not be trusted. */
  svdFallbacks: number
  /** Time spent computing, without pauses or waiting in the queue. */
  seconds?: number
  /** The run whose masks this one took over. */
  extends?: string
  /** What computes its scores: the version of the rules, and the JavaScript engine. Early runs record none. */
  engine?: { version: number; runtime: string }
  /** Why scores were computed again rather than taken over. */
  note?: string
  /** As the checks found them when it finished. */
  warnings?: Warning[]
}

/** A run keeps the name that it started under. It is shown and exported under the one that its study has now. */
export function withPresentName(run: RunInfo, studies: ProjectStudy[]): RunInfo {
  const own = studies.find(({ id }) => id === run.studyId)
  const name = own && studySchema.shape.name.safeParse((own.unfinishedDraft ?? own.draft).name).data
  return name && name !== run.study.name ? { ...run, study: { ...run.study, name } } : run
}

export interface ProjectView {
  name: string
  folder: string
  /** Kept in the app's own folder until it is saved. */
  isDraft: boolean
  devices: ProjectDevice[]
  /** The oldest first. */
  drives: ProjectDrive[]
  studies: ProjectStudy[]
  figures: SavedFigure[]
  /** Newest first. */
  runs: RunInfo[]
}

/** Counted in trainings: one mask at one sweep point. */
export interface Progress {
  done: number
  total: number
  secondsLeft?: number
  isWaiting: boolean
}

/** `study` is the draft with every default filled in, present when there are no problems. */
export interface StudyCheck {
  problems: Problem[]
  study?: Study
}

export interface Estimate {
  trainings: number
  seconds: number
  warnings: Warning[]
  /** The first of their messages. */
  warning?: string
}

export interface RecentProject {
  id: string
  name: string
  folder: string
  isDraft: boolean
  openedAt: string
}

export const preferencesSchema = z
  .object({ theme: z.enum(['system', 'light', 'dark']), workers: z.int().min(1).max(1024) })
  .partial()

export type Preferences = z.output<typeof preferencesSchema>

export interface Session {
  /** Without `hasDialogs` (the browser) there is one fixed project, and exports are downloads. */
  hasDialogs: boolean
  project: ProjectView | null
  recent: RecentProject[]
  preferences: Required<Preferences>
  cores: number
  version: string
  /** Of the queued runs, by id. */
  progress: Record<string, Progress>
}

export interface Replication {
  studies: { name: string; run?: RunInfo }[]
  /** Once every study has a finished run. */
  claims?: Claim[]
}

/** `savedTo` after a save dialog, `download` where there are no dialogs, neither when cancelled. */
export interface Exported {
  savedTo?: string
  /** A large one has an address to fetch, from the page's own, in place of its bytes. */
  download?: { name: string; bytes?: Uint8Array; address?: string }
  /** A second file that goes with the download. */
  beside?: { name: string; bytes: Uint8Array }
  warning?: string
}

export interface RecordingView extends Comparison {
  canBeAddedToFit: boolean
}

export const runTables = ['summary', 'per-mask', 'search'] as const

const nothing = z.object({})
const ofRun = z.object({ runId: id })
/** A request about a `figure` may give one `source` and its `settings` instead. `title` names an exported file. */
function ofPage<S extends z.ZodRawShape>(shape: S) {
  const withPage = (request: unknown) =>
    isRecord(request) && 'source' in request
      ? { ...request, figure: pageOf({ settings: {}, ...request } as PagePanel) }
      : request
  return z.preprocess(withPage, z.object({ figure: pageSchema, title: z.string().optional(), ...shape }))
}
const dpi = z.number().min(dpiLimits.min).max(dpiLimits.max)
const upload = z.object({ name: z.string().min(1).max(255), bytes: z.instanceof(Uint8Array) })
const ofDevice = z.union([z.object({ deviceId: id }), ofRun])
/** `playback` is as the user typed it. */
const ofDrive = z.object({ draft, realisation: z.int().min(0).optional(), playback: draft.optional() })
/** The versions that an edit knowingly replaces. If the saved one is none of them, it is kept as a copy. */
const seen = z.array(draft).optional()
const ofReplication = z.object({ isQuick: z.boolean() })

/** What each call takes. No call takes a path: only a host's own dialogs choose places on disk. */
export const requestSchemas = {
  session: nothing,
  setPreferences: preferencesSchema,
  newProject: nothing,
  openProject: nothing,
  openZip: nothing,
  openRecent: z.object({ id }),
  forgetRecent: z.object({ id }),
  startDraft: nothing,
  saveProject: nothing,
  closeProject: nothing,
  cancelCall: z.object({ cancelledId: id }),

  checkStudy: z.object({ draft }),
  outlook: z.object({ draft }),
  saveStudy: z.object({ studyId: id.optional(), draft, ties: z.object(studyTiesShape).optional(), seen }),
  keepDraft: z.object({ studyId: id, draft, seen }),
  setStudyDeleted: z.object({ studyId: id, isDeleted: z.boolean() }),
  importStudy: upload,
  importData: upload,
  joinFiles: z.object({ files: z.array(z.string()).min(1) }),
  discardData: z.object({ file: z.string() }),
  previewData: z.object({ file: z.string(), settings: importSettingsSchema }),
  rawText: z.object({ file: z.string(), encoding: oneOf(encodings).optional(), firstLine: z.int().min(1) }),
  fitLoop: z.object({ device: draft }),
  fitDevice: z.object({ device: draft }),
  fitEquations: z.object({ draft }),
  bestDrive: ofRun,
  driveRange: z.object({ draft }),
  playground: z.object({ draft }),

  saveDevice: z.object({ deviceId: id.optional(), ...deviceShape }),
  setDeviceDeleted: z.object({ deviceId: id, isDeleted: z.boolean() }),
  devicePage: ofDevice,
  planDrive: ofDrive,
  driveStudy: z.object({ driveId: id }),
  recogniseRecording: z.object({ file: z.string(), settings: importSettingsSchema }),
  comparison: ofRun,
  addToFit: ofRun,

  startRun: z.object({ studyId: id }),
  extendRun: z.object({ runId: id, realisations: z.number() }),
  resumeRun: ofRun,
  pauseRun: ofRun,
  cancelRun: ofRun,
  replicate: ofReplication,
  replication: ofReplication,

  summary: ofRun,
  runWarnings: ofRun,
  bestPoint: ofRun.extend({ settings: figureSettingsSchema }),
  saveFigure: z.object({ figureId: id.optional(), figure: namedPageSchema, seen }),
  setFigureDeleted: z.object({ figureId: id, isDeleted: z.boolean() }),
  figure: ofPage({}),
  figureImage: ofPage({ dpi }),
  table: ofPage({
    sortBy: z.int().min(0).optional(),
    isDescending: z.boolean().optional(),
    page: z.int().min(0),
  }),
  methods: ofPage({}),

  exportCsv: ofRun.extend({ table: z.enum(runTables).optional(), withStudy: z.boolean().optional() }),
  exportFigure: ofPage({ format: z.enum(figureFormats), dpi }),
  exportFigureNumbers: ofPage({}),
  exportMethods: ofPage({ format: z.enum(Object.keys(methodsFormats) as MethodsFormat[]) }),
  exportFigureReport: ofPage({}),
  exportMaskTable: z.object({ ...maskChoiceShape, table: z.enum(Object.keys(maskTables) as MaskTable[]) }),
  exportProbe: z.object({ name: z.string(), probe: probeSchema }),
  /** `originId` is that of the study, or the earlier drive, that it comes from. */
  exportDrive: ofDrive.extend({ originId: id.optional() }),
  exportComparison: ofRun.extend({ format: z.enum(['html', 'csv']) }),
  exportMinorLoops: z.object({ draft }),
  exportDevicePage: ofDevice,
  exportStudy: z.object({ studyId: id }),
  exportProject: nothing,
  exportReport: ofReplication,
}

export interface Results {
  session: Session
  setPreferences: Session
  /** Each of these gives the window's session afterwards. A project may have opened in another window. */
  newProject: Session
  openProject: Session
  openZip: Session
  openRecent: Session
  /** Takes a project off the list. A draft goes to the system's trash. */
  forgetRecent: Session
  startDraft: Session
  saveProject: Session
  closeProject: Session
  /** Stops the reading, fitting or computing for the call that had this `callId`, which then fails. */
  cancelCall: null

  checkStudy: StudyCheck
  outlook: Estimate
  /** Adds a study when no id is given. A draft with problems is refused, and the saved one stays. */
  saveStudy: ProjectStudy
  /** Keeps a draft that has problems beside the saved one, so that closing does not lose it. */
  keepDraft: ProjectStudy
  setStudyDeleted: ProjectStudy
  importStudy: ProjectStudy
  /** Copies the file into the project. `file` is the value for `task.file` or `device.file`. */
  importData: { file: string }
  /** Packs imported files into one archive, in the natural order of their names, and gives that as `importData` would. */
  joinFiles: string
  /** Removes a file that was imported, unless a study has used it. Closing the project does so too. */
  discardData: null
  previewData: DataPreview
  /** Null for a file that is not text. */
  rawText: RawText | null
  /** Two branches alone. `fitDevice` compares every model. */
  fitLoop: LoopReport
  fitDevice: DeviceReport
  /** The draft with the fitted parameters. */
  fitEquations: StudyDraft
  /** The study at the drive that the run's search picked, or at its best one. */
  bestDrive: Study | null
  /** Of the waveform that `exportDrive` writes, in words. */
  driveRange: string
  playground: Figure

  /** Adds a device when no id is given. What is left out stays as it is. */
  saveDevice: ProjectDevice
  setDeviceDeleted: ProjectDevice
  devicePage: DevicePage
  planDrive: Omit<DrivePlan, 'study'>
  driveStudy: Study
  /** Null in a project with no drives. Refused if the file answers none of them. */
  recogniseRecording: { driveId: string; draft: StudyDraft; otherIds: string[] } | null
  /** Null unless the run has finished, and scores a recording of an exported drive. */
  comparison: RecordingView | null
  addToFit: ProjectDevice

  startRun: RunInfo
  /** A new run with more masks, which starts from the scores of the finished one. */
  extendRun: RunInfo
  resumeRun: RunInfo
  pauseRun: RunInfo
  cancelRun: RunInfo
  /** Queues whatever the project lacks of the paper. */
  replicate: ProjectView
  replication: Replication

  /** Of the masks finished so far. */
  summary: { axes: Axis[]; metrics: string[]; points: (Spread | null)[][] }
  runWarnings: Warning[]
  /** The sweep point that the run's figure would mark as best. */
  bestPoint: { point: number; realisation: number }
  /** Adds a figure when no id is given. */
  saveFigure: SavedFigure
  setFigureDeleted: SavedFigure
  figure: FigureView
  /** A PNG, for the clipboard. */
  figureImage: { bytes: Uint8Array; warning?: string }
  table: TablePage
  methods: Methods

  exportCsv: Exported
  /** The ending of the name that the user gives overrules `format`. */
  exportFigure: Exported
  exportFigureNumbers: Exported
  exportMethods: Exported
  exportFigureReport: Exported
  exportMaskTable: Exported
  exportProbe: Exported
  /** The project keeps the study of exactly this drive. */
  exportDrive: Exported
  exportComparison: Exported
  exportMinorLoops: Exported
  exportDevicePage: Exported
  exportStudy: Exported
  exportProject: Exported
  exportReport: Exported
}

export type Method = keyof typeof requestSchemas
export type Request<M extends Method> = z.infer<(typeof requestSchemas)[M]>
/** Any request may carry ids of the caller's choice: one by which `cancelCall` finds it, and one that names its page. */
export const callSchema = z.object({ callId: id, pageId: id }).partial()
export type Reply<T> = { ok: true; value: T } | { ok: false; message: string; problems: Problem[] }

export type AppEvent =
  | { type: 'progress'; runId: string; progress: Progress }
  /** How much of a large data file has been read, from 0 to 1. With no `share`, the reading is over. */
  | { type: 'reading'; file: string; share?: number }
  | { type: 'run'; run: RunInfo }
  | { type: 'devices'; devices: ProjectDevice[]; drives: ProjectDrive[] }
  /** Keeps the other pages that show the project up to date with the edits of this one. */
  | {
      type: 'edited'
      pageId?: string
      changes: Pick<ProjectView, 'studies' | 'figures'> & Partial<ProjectView>
    }
  /** An edit has replaced a version that its page had not seen, which is now this copy. */
  | { type: 'keptCopy'; name: string; study?: ProjectStudy; figure?: SavedFigure }
  /** From the page's own transport. */
  | { type: 'connection'; isLost: boolean }
  | { type: 'session'; session: Session }
  | { type: 'command'; command: Command }
  | { type: 'openRecent'; id: string }

/** All that the interface knows of its host. */
export interface Transport {
  /** Gives a {@link Reply} in MessagePack. As objects, a large figure is slow to cross Electron's bridge. */
  call<M extends Method>(method: M, request: Request<M>): Promise<Uint8Array>
  /** Returns the function that ends the subscription. */
  subscribe(listener: (event: AppEvent) => void): () => void
  /** Opens a project folder or zip file that the user dropped. Only the desktop app can. */
  openDropped?(file: File): Promise<Reply<Session>>
  /** As `importData`, but a worker copies the file, which is far quicker for a large one. Nothing if it is not on disk. */
  importFromDisk?(file: File): Promise<Reply<string> | undefined>
}
