import { defineStore } from 'pinia'
import { computed, ref, shallowRef, watch } from 'vue'
import type { Results } from '../../core/api'
import { InputError, isRecord } from '../../core/base'
import { holdsNumbers } from '../../core/data/column-kinds'
import { asFileKeys, dataFilesOf, type DataSection } from '../../core/data/file-settings'
import { importSettingsSchema } from '../../core/data/import-settings'
import type { TableInspection } from '../../core/data/inspect'
import { isNamedAsInput } from '../../core/data/quantities'
import { filesOf, type ProjectDevice, type StudyTies } from '../../core/laboratory/records'
import type { DataPreview } from '../../core/measurements/preview-file'
import { deviceRegistry } from '../../core/devices/registry'
import type { StudyDraft } from '../../core/study/schema'
import { call } from '../host/client'
import { useDevices } from './devices'
import { type Screen, useNavigation } from './navigation'
import { useProject } from './project'
import { useRuns } from './runs'
import { useStudies } from './studies'
import { useStudyActions } from './study-actions'

export type Use = 'loop' | 'series' | 'labels' | 'responses' | 'own-input'

/** What the last step of each use is given. `signals` are the columns that are no times. */
export interface UseProps {
  name: string
  preview: DataPreview
  columns: string[]
  signals: string[]
}

export const fileNameOf = (file: string) => file.split('/').at(-1) ?? ''

export const holdsInput = (file: string) => isNamedAsInput(fileNameOf(file))

export function tableOf(preview?: DataPreview): TableInspection | undefined {
  return preview?.inspection.tables[(preview.inspection.table ?? 1) - 1]
}

/** The columns of numbers that are not times or counts. */
export function signalNames(table?: TableInspection): string[] {
  return (table?.columns ?? [])
    .filter((column) => holdsNumbers(column) && !column.isTime)
    .map(({ name }) => name)
}

export const stepTitles = { read: 'Read the file', choose: 'Say what it is', 'set-up': 'Set up the study' }
type Step = keyof typeof stepTitles

/** Data files on their way into a study, or back from one to have their settings changed. An import waits while other screens are visited. */
export const useImport = defineStore('import', () => {
  const [studies, actions, runs, navigation] = [useStudies(), useStudyActions(), useRuns(), useNavigation()]
  const [project, devices] = [useProject(), useDevices()]
  /** Empty while nothing is being imported. */
  const file = ref('')
  /** Further measurements of the same device, or else files that wait for their turn. */
  const moreFiles = shallowRef<string[]>([])
  /** As typed, so not yet checked. */
  const settings = shallowRef<Record<string, unknown>>({})
  const parsed = computed(() => importSettingsSchema.safeParse(settings.value))
  /** Nothing until the user has said it. */
  const use = ref<Use>()
  /** The part of a study that is being revised. */
  const revised = shallowRef<{ studyId: string; section: DataSection; values: Record<string, unknown> }>()
  /** The device that a loop is a measurement of. With none, it starts a new one. */
  const deviceId = ref<string>()
  const leftOut = shallowRef<string[]>([])
  /** The exported drive that the file answers, if it answers one. */
  const recognised = shallowRef<Results['recogniseRecording']>()
  const visits = ref(0)
  const step = ref<Step>('read')
  const steps = computed((): Step[] =>
    revised.value ? (use.value ? ['read', 'set-up'] : ['read']) : ['read', 'choose', 'set-up'],
  )
  let cameFrom: Screen = 'gallery'

  function begin(files: string[], from?: typeof revised.value): void {
    // An input's file goes with the recording that was dropped beside it.
    const [first, ...others] = from ? files : files.toSorted((a, b) => +holdsInput(a) - +holdsInput(b))
    ;[file.value, moreFiles.value, revised.value, step.value] = [first, others, from, 'read']
    settings.value = isRecord(from?.values.import) ? from.values.import : {}
    use.value =
      from?.section === 'device' && deviceRegistry.named(from.values.kind).readsLoop ? 'loop' : undefined
    // Only a device that waits for its first measurement is taken for granted, since two devices must not blend.
    deviceId.value = from ? undefined : devices.list.filter(({ measurements }) => !measurements).at(-1)?.id
    leftOut.value = []
    recognised.value = undefined
    visits.value++
    if (navigation.screen !== 'import') cameFrom = navigation.screen
    navigation.show('import')
  }

  /** Goes straight to the last step, with the device's present measurements. */
  function refit({ id, measurements = {} }: ProjectDevice): void {
    begin(filesOf({ ...measurements, stepFiles: undefined }))
    ;[use.value, deviceId.value, step.value] = ['loop', id, 'set-up']
    settings.value = isRecord(measurements.import) ? measurements.import : {}
  }

  /** How the loop's device read its measurements before this import. */
  const earlier = computed(() =>
    use.value === 'loop' ? (revised.value?.values ?? devices.find(deviceId.value)?.measurements) : undefined,
  )

  /** The keys that name all the files of a loop: the device's earlier ones, then those of this import. */
  const loopFiles = computed(() => {
    const { stepFiles, ...swept } = earlier.value ?? {}
    const kept = (names: string[]) => [...new Set(names)].filter((name) => !leftOut.value.includes(name))
    const steps = kept(filesOf({ stepFiles }))
    return {
      ...asFileKeys([...new Set([...kept(filesOf(swept)), file.value, ...moreFiles.value])]),
      stepFiles: steps.length > 0 ? steps : undefined,
      import: source().import ?? (revised.value ? undefined : swept.import),
    }
  })

  function move(by: 1 | -1): void {
    step.value = steps.value[steps.value.indexOf(step.value) + by]
  }

  function end(): void {
    ;[file.value, moreFiles.value] = ['', []]
  }

  function cancel(): void {
    end()
    navigation.show(cameFrom)
  }

  function leaveOut(unwanted: string): void {
    const all =
      use.value === 'loop'
        ? filesOf({ ...loopFiles.value, stepFiles: undefined })
        : [file.value, ...moreFiles.value]
    const [first, ...others] = all.filter((name) => name !== unwanted)
    leftOut.value = [...leftOut.value, unwanted]
    ;[file.value, moreFiles.value] = [first, others]
  }

  // The host keeps a file that a study has taken up meanwhile.
  watch(
    () => [file.value, ...moreFiles.value],
    (held, before) => {
      for (const file of before.filter((name) => name && !held.includes(name)))
        if (project.view) void call('discardData', { file })
    },
  )
  watch(
    () => project.view,
    (view) => view || end(),
  )

  /** Takes these of the waiting files, with the present one, as the runs or samples of one recording. */
  async function pool(others: string[]): Promise<void> {
    const joined = await call('joinFiles', { files: [file.value, ...others] })
    ;[file.value, moreFiles.value] = [joined, moreFiles.value.filter((name) => !others.includes(name))]
  }

  function revise(section: DataSection): void {
    const { id: studyId, draft } = studies.selected ?? {}
    const values = draft?.[section]
    if (!studyId || !isRecord(values)) return
    const others: unknown[] = Array.isArray(values.moreFiles) ? values.moreFiles : []
    begin([values.file, ...others].map(String), { studyId, section, values })
  }

  /** The keys by which a task or a device reads this file. */
  function source(): { file: string; import?: object } {
    return { file: file.value, import: Object.keys(settings.value).length > 0 ? settings.value : undefined }
  }

  async function apply(revise: (draft: StudyDraft, section: DataSection) => StudyDraft): Promise<void> {
    if (!revised.value) return
    const { studyId, section } = revised.value
    await actions.open(studyId)
    if (!studies.selected)
      throw new InputError('That study has been deleted. Bring it back, then apply this.')
    studies.replace(revise(studies.selected.draft, section))
    await studies.flush()
    end()
  }

  /** Adds and runs each, once all have passed their check. Shows the next file, their device, or else the first study. */
  async function runStudies(drafts: StudyDraft[], tie?: () => StudyTies | Promise<StudyTies>): Promise<void> {
    for (const draft of drafts) {
      const { problems } = await call('checkStudy', { draft })
      if (problems.length > 0) throw new InputError(problems)
    }
    const [started, ties] = [[] as { studyId: string }[], await tie?.()]
    // An open study is checked and timed, which would hold up the others' start.
    for (const draft of drafts) started.push(await runs.startNew(draft, ties, drafts.length === 1))
    const used = drafts.flatMap(dataFilesOf).map((named) => named.file)
    // What else lay in a folder was only offered as its input or its background.
    const waiting =
      use.value === 'loop' || file.value.endsWith('.zip')
        ? []
        : moreFiles.value.filter((name) => !used.includes(name))
    if (waiting.length > 0) return begin(waiting)
    end()
    const [first] = started
    if (!first) return
    await actions.open(first.studyId)
    if (devices.find(ties?.deviceId)) navigation.showDevice(ties?.deviceId)
  }

  return {
    file,
    moreFiles,
    settings,
    parsed,
    use,
    revised,
    deviceId,
    leftOut,
    recognised,
    earlier,
    loopFiles,
    visits,
    step,
    steps,
    begin,
    refit,
    move,
    cancel,
    leaveOut,
    pool,
    revise,
    source,
    apply,
    runStudies,
  }
})
