import { computed, type Ref } from 'vue'
import type { StudyTies } from '../../core/laboratory/records'
import { searchesForDrive } from '../../core/study/ready-studies'
import { nameOf } from '../form/form-model'
import { useLatest } from '../host/latest'
import { useDevices } from '../stores/devices'
import { useRuns } from '../stores/runs'
import { useStudies } from '../stores/studies'

/** The drives that a recording may answer: the exported ones, and then that of each study. `chosenId` is of either. */
export function useDriveOptions(chosenId: Ref<string>) {
  const [devices, studies, runs] = [useDevices(), useStudies(), useRuns()]
  const options = computed(() => [
    ...devices.drives.map(({ id, name }) => ({ value: id, label: `Exported: ${name}` })),
    ...studies.list.map(({ id, draft }) => ({ value: id, label: `That of "${nameOf(draft)}"` })),
  ])
  const exported = computed(() => devices.drives.find(({ id }) => id === chosenId.value))
  const draft = computed(() => studies.list.find(({ id }) => id === chosenId.value)?.draft)
  const kept = useLatest('driveStudy', () => exported.value && { driveId: exported.value.id })
  const checked = useLatest('checkStudy', () => draft.value && { draft: draft.value })
  // A study that searches for its drive has exported the one that it found.
  const searches = computed(() => checked.value.value?.study && searchesForDrive(checked.value.value.study))
  const run = computed(() =>
    runs.all.find(({ studyId, state }) => studyId === chosenId.value && state === 'finished'),
  )
  const best = useLatest('bestDrive', () =>
    searches.value && run.value ? { runId: run.value.id } : undefined,
  )
  const isBusy = computed(() => [kept, checked, best].some((call) => call.isBusy.value))
  const ofStudy = computed(() => (searches.value ? best.value.value : checked.value.value?.study))
  return {
    options,
    study: computed(() => (isBusy.value ? undefined : (kept.value.value ?? ofStudy.value ?? undefined))),
    ties: computed((): StudyTies => ({ driveId: exported.value?.id, deviceId: exported.value?.deviceId })),
    problem: computed(
      () =>
        kept.error.value ??
        checked.value.value?.problems.at(0)?.message ??
        (searches.value && !run.value
          ? 'That study has yet to find its drive. Choose the one that was played.'
          : undefined),
    ),
  }
}
