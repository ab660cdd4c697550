import { existsSync, readFileSync } from 'node:fs'
import { z } from 'zod'
import { InputError, isRecord, valueAt } from '../../core/base'
import { MergeConflict } from '../../core/data/json'
import { deviceSchema, driveSchema, studyTiesShape } from '../../core/laboratory/records'
import { explain } from '../failure'
import { parseJson, readInput, sha256, writeJson, writeWhole } from '../files'
import { confine } from './confine'
import { joinDevice } from './devices'
import { MANIFEST, MANIFEST_BACKUP } from './entries'
import { withLock } from './lock'

const FORMAT_VERSION = 3

// Loose, so that saving keeps what a later release has added within the same format.
const manifestSchema = z.looseObject({
  formatVersion: z.literal(FORMAT_VERSION),
  studies: z.array(
    z.looseObject({
      id: z.string(),
      draft: z.record(z.string(), z.unknown()),
      unfinishedDraft: z.record(z.string(), z.unknown()).optional(),
      isDeleted: z.boolean().optional(),
      ...studyTiesShape,
    }),
  ),
  devices: z.array(deviceSchema),
  drives: z.array(driveSchema),
  figures: z.array(z.looseObject({ id: z.string(), name: z.string(), isDeleted: z.boolean().optional() })),
})

type Manifest = z.infer<typeof manifestSchema>

export type Warn = (message: string) => void

/** Format 2 adds the figures, and format 3 the devices and their drives. A project changes on disk only when it is next saved. */
function parseAndMigrate(json: unknown) {
  if (!isRecord(json) || (json.formatVersion !== 1 && json.formatVersion !== 2))
    return manifestSchema.safeParse(json)
  const added = { ...(json.formatVersion === 1 && { figures: [] }), devices: [], drives: [] }
  const parsed = manifestSchema.safeParse({ ...added, ...json, formatVersion: FORMAT_VERSION })
  for (const study of parsed.data?.studies ?? []) if (!study.isDeleted) joinDevice(parsed.data!, study)
  return parsed
}

/** Damage is returned, since a backup may mend it. A newer format, or a file that cannot be read, is thrown. */
function manifestIn(file: string): Manifest | InputError {
  if (!existsSync(file)) return new InputError(`${file} is missing. Restore it from a backup.`)
  const bytes = readInput(file)
  let json
  try {
    json = parseJson(file, bytes)
  } catch (error) {
    // The backup holds one side of a conflict at best, so restoring from it would lose the other's studies.
    if (error instanceof InputError && !(error instanceof MergeConflict)) return error
    throw error
  }
  const version = valueAt(json, 'formatVersion')
  if (typeof version === 'number' && version > FORMAT_VERSION)
    throw new InputError(
      `${file} has format ${version}, and this release reads formats up to ${FORMAT_VERSION}. Update Hysteresis Lab to open it.`,
    )
  const { data, error } = parseAndMigrate(json)
  if (data) return data
  const at = error.issues[0].path.join('.') || 'its top level'
  return new InputError(
    `${file} is damaged at ${at}, or belongs to another program. Restore it from a backup, or choose another folder.`,
  )
}

/** A project's `project.json`, with a second copy from which it is recovered. */
export class ManifestFile {
  private hasToldOfReadOnly = false

  constructor(
    private readonly project: string,
    private readonly warn: Warn,
  ) {}

  exists(): boolean {
    return [MANIFEST, MANIFEST_BACKUP].some((name) => existsSync(this.path(name)))
  }

  createIfMissing(): void {
    if (this.exists()) return
    withLock(
      this.project,
      () =>
        this.exists() ||
        this.write({ formatVersion: FORMAT_VERSION, studies: [], devices: [], drives: [], figures: [] }),
    )
  }

  read(): Manifest {
    const { manifest, isBackup } = this.best()
    if (!isBackup) return manifest
    try {
      return withLock(this.project, () => this.recovered())
    } catch (error) {
      if (!this.hasToldOfReadOnly)
        this.warn(
          `${this.path(MANIFEST)} is missing or damaged, so its backup is read. It cannot be mended: ${explain(error).message}`,
        )
      this.hasToldOfReadOnly = true
      return manifest
    }
  }

  /** Saves what `change` does to the latest contents, with no other process's edit in between. */
  edit<T>(change: (manifest: Manifest) => T): T {
    return withLock(this.project, () => {
      const manifest = this.recovered()
      const result = change(manifest)
      this.write(manifest)
      return result
    })
  }

  private path(name: string): string {
    return confine(this.project, name)
  }

  private best(): { manifest: Manifest; isBackup: boolean } {
    const own = manifestIn(this.path(MANIFEST))
    if (!(own instanceof InputError)) return { manifest: own, isBackup: false }
    const backup = manifestIn(this.path(MANIFEST_BACKUP))
    if (backup instanceof InputError) throw own
    return { manifest: backup, isBackup: true }
  }

  /** Needs the lock. The damaged file is kept, since it may hold an edit made by hand. */
  private recovered(): Manifest {
    const { manifest, isBackup } = this.best()
    if (!isBackup) return manifest
    const file = this.path(MANIFEST)
    const damaged = existsSync(file) ? readFileSync(file) : undefined
    const keptAs = damaged && `project.damaged-${sha256(damaged).slice(0, 8)}.json`
    if (keptAs) writeWhole(this.path(keptAs), damaged)
    writeJson(file, manifest)
    this.warn(
      keptAs
        ? `${file} was damaged, and is restored from its backup. The damaged file is kept as ${keptAs}.`
        : `${file} was missing, and is restored from its backup.`,
    )
    return manifest
  }

  /** The backup goes first, so that a save that fails leaves the project as it was. */
  private write(manifest: Manifest): void {
    writeJson(this.path(MANIFEST_BACKUP), manifest)
    writeJson(this.path(MANIFEST), manifest)
  }
}
