// A device, its drives and the ties of its studies to them, as a project keeps them. docs/project-format.md has the keys.
import { z } from 'zod'
import { isRecord, shortText, valueAt } from '../base'
import { dataFilesOf } from '../data/file-settings'
import { deviceRegistry } from '../devices/registry'
import type { StudyDraft } from '../study/schema'
import { playbackSchema } from './playback'
import { probeSchema } from './probe'

const files = z.array(z.string())
const range = z.tuple([z.number(), z.number()])

export const deviceShape = {
  name: shortText,
  /** A measured device as a study has it, without its fit. */
  measurements: z.record(z.string(), z.unknown()).optional(),
  /** The last one that was exported. */
  probe: probeSchema.optional(),
}
export const deviceSchema = z.looseObject({
  id: z.string(),
  ...deviceShape,
  /** The recording that each step file was made from. */
  stepSources: z.record(z.string(), z.string()).optional(),
  isDeleted: z.boolean().optional(),
})
export type ProjectDevice = z.output<typeof deviceSchema>

export const driveSchema = z.looseObject({
  id: z.string(),
  deviceId: z.string().optional(),
  name: z.string(),
  exportedAt: z.string(),
  /** Holds the study of exactly this drive, and `dataFiles` are those that it reads. */
  studyFile: z.string(),
  dataFiles: files,
  /** The measurements behind its prediction. */
  fittedTo: files,
  playback: playbackSchema,
  summary: z.object({
    gain: z.number(),
    offset: z.number(),
    range,
    unit: z.string().optional(),
    steps: z.number(),
    /** Of the score that the study goes by, if its device was fitted to measurements. */
    prediction: z
      .object({ metric: z.string(), label: z.string(), predicted: z.number(), range: range.optional() })
      .optional()
      .catch(undefined),
  }),
})
export type ProjectDrive = z.output<typeof driveSchema>

export const studyTiesShape = {
  deviceId: z.string().optional(),
  /** For straight lines, which name no files: the measurements that they came from. */
  fittedTo: files.optional(),
  /** For a recording: the drive that it answers. */
  driveId: z.string().optional(),
}
export type StudyTies = z.output<z.ZodObject<typeof studyTiesShape>>

const READING_KEYS = 'kind file moreFiles stepFiles import drive response time units cycles magnitude'.split(
  ' ',
)

/** The settings by which a study reads a measured loop, if it does. The model is left open, for each fit to pick. */
export function measurementsOf({ device }: StudyDraft): StudyDraft | undefined {
  if (!isRecord(device) || !device.file || !deviceRegistry.named(device.kind).readsLoop) return undefined
  return {
    ...Object.fromEntries(Object.entries(device).filter(([key]) => READING_KEYS.includes(key))),
    model: 'auto',
  }
}

export const filesOf = (measurements?: StudyDraft) =>
  dataFilesOf({ device: measurements }).map(({ file }) => file)

/** The measurements behind a study's predictions. */
export function fittedFilesOf(study: StudyDraft, { fittedTo = [] }: StudyTies = {}): string[] {
  const measurements = measurementsOf(study)
  return measurements ? filesOf(measurements) : valueAt(study, 'device.origin') ? fittedTo : []
}

/** Whether what was predicted from these files predates the device's present measurements. */
export function isOutdated(fittedTo: string[], device?: ProjectDevice): boolean {
  const present = filesOf(device?.measurements)
  return (
    fittedTo.length > 0 &&
    present.length > 0 &&
    (fittedTo.length !== present.length || present.some((file) => !fittedTo.includes(file)))
  )
}
