import { computed } from 'vue'
import { type PagePanel, panelOfRun } from '../../core/figures/document'
import { figureSettingsSchema } from '../../core/study/figure-settings'
import { numberRepeats } from '../../core/study/short-names'
import { nameOf } from '../form/form-model'
import { useRuns } from '../stores/runs'
import { useStudies } from '../stores/studies'

/** Every run of the project, to choose from for a panel. */
export function useRunOptions() {
  const [runs, studies] = [useRuns(), useStudies()]
  const options = computed(() => {
    const names = numberRepeats(studies.list.map(({ draft }) => nameOf(draft)))
    return studies.list.flatMap(({ id }, s) =>
      runs.all
        .filter(({ studyId }) => studyId === id)
        .map((run) => ({ value: run.id, label: `${names[s]}, ${run.title.toLowerCase()}` })),
    )
  })
  const labelOf = (runId: string) =>
    options.value.find(({ value }) => value === runId)?.label ?? 'A run of a deleted study'

  /** As its study's figure is styled now. */
  function panelFor(runId: string): PagePanel {
    const study = studies.list.find(({ id }) => id === runs.all.find((run) => run.id === runId)?.studyId)
    return panelOfRun(runId, figureSettingsSchema.safeParse(study?.draft.figure ?? {}).data ?? {})
  }

  return { options, labelOf, panelFor }
}
