import { defineStore } from 'pinia'
import { computed, shallowRef, watch } from 'vue'
import { captions, figureOf, firstView } from '../../core/figures/figure'
import { layoutOf } from '../../core/figures/layout'
import { formatSetting } from '../../core/figures/style'
import type { Summary } from '../../core/results/summary'
import { call } from '../host/client'
import { masksText } from '../results/run-text'
import { useProject } from './project'
import { useRuns } from './runs'

const REFRESH_PAUSE_MS = 500
/** SVG is sharp and its text can be read by assistive tools, but beyond this many points it is slow. */
const MOST_SVG_POINTS = 2500

/** The figure of the run on show, kept up to date as masks finish. */
export const useFigure = defineStore('figure', () => {
  const project = useProject()
  const runs = useRuns()
  const summary = shallowRef<Summary>()
  const view = shallowRef(firstView)
  const runKey = computed(() => runs.shown && `${project.view?.folder}/${runs.shown.id}`)
  let isFetching = false
  let isStale = false

  /** One request at a time, and always one more after the last change. */
  async function refresh(): Promise<void> {
    isStale = true
    if (isFetching) return
    isFetching = true
    try {
      while (isStale && runs.shown) {
        isStale = false
        const key = runKey.value
        const fetched = await call('summary', { runId: runs.shown.id })
        if (key !== runKey.value) continue
        summary.value = fetched
        if (runs.shown?.state === 'running') await new Promise((wake) => setTimeout(wake, REFRESH_PAUSE_MS))
      }
    } finally {
      isFetching = false
    }
  }

  watch(runKey, () => {
    summary.value = undefined
    view.value = firstView
  })
  watch([runKey, () => runs.shown?.state, () => runs.progress?.done], refresh, { immediate: true })

  const figure = computed(() => {
    if (!summary.value) return undefined
    const { axes, points } = summary.value
    const { kind, choices, sliced } = layoutOf(summary.value)
    return {
      option: figureOf(summary.value, view.value),
      renderer: points.length > MOST_SVG_POINTS ? ('canvas' as const) : ('svg' as const),
      caption: `${captions[kind]} ${masksText(summary.value)}`,
      choices: choices.map(({ label }, value) => ({ label, value })),
      slicers: sliced.map((axis) => ({
        axis,
        label: axes[axis].label,
        options: axes[axis].values.map((at, value) => ({
          label: `${axes[axis].label} = ${formatSetting(at)}`,
          value,
        })),
      })),
    }
  })

  function choose(choice: number): void {
    view.value = { ...view.value, choice }
  }

  function slice(axis: number, index: number): void {
    view.value = { ...view.value, slices: { ...view.value.slices, [axis]: index } }
  }

  return { figure, view, choose, slice }
})
