import { defineStore } from 'pinia'
import { computed, shallowRef } from 'vue'
import type { PanelChoices } from '../../core/figures/sources'
import { type FigureSettings, figureSettingsSchema } from '../../core/study/figure-settings'
import { useStudies } from './studies'

/** The selected study's own figure, in which all its runs are shown. */
export const useStudyFigure = defineStore('study-figure', () => {
  const studies = useStudies()
  /** Of the result on show, from which the form learns its scales and curves. */
  const choices = shallowRef<PanelChoices>()
  const settings = computed(
    () => figureSettingsSchema.safeParse(studies.selected?.draft.figure ?? {}).data ?? {},
  )

  function write(figure: FigureSettings, field: string): void {
    const { draft } = studies.selected ?? {}
    if (draft)
      studies.replace(
        { ...draft, figure: Object.keys(figure).length > 0 ? figure : undefined },
        `figure.${field}`,
      )
  }

  return { choices, settings, write }
})
