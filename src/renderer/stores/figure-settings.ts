import { defineStore } from 'pinia'
import { computed, ref, shallowRef } from 'vue'
import { isRecord } from '../../core/base'
import { dpiLimits, type FigureFormat, type FigureView } from '../../core/figures/sources'
import { figureSettingsSchema, type FigureSettings } from '../../core/study/figure-settings'
import { useStudies } from './studies'

function edited(parent: unknown, [key, ...rest]: string[], value: unknown): unknown {
  const record = isRecord(parent) ? parent : {}
  const next =
    rest.length > 0 ? edited(Object.hasOwn(record, key) ? record[key] : undefined, rest, value) : value
  const entries = Object.entries({ ...record, [key]: next }).filter(([, item]) => item !== undefined)
  return entries.length > 0 ? Object.fromEntries(entries) : undefined
}

/** The selected study's figure settings. Keys come as lists, since a quantity's name has dots in it. */
export const useFigureSettings = defineStore('figure-settings', () => {
  const studies = useStudies()
  /** The figure on show, from which the form learns its scales and choices. */
  const view = shallowRef<FigureView>()
  const format = ref<FigureFormat>('pdf')
  const dpi = ref(dpiLimits.usual)
  const typed = computed(() => studies.selected?.draft.figure ?? {})
  const parsed = computed(() => figureSettingsSchema.safeParse(typed.value))
  /** While a setting is half typed, the figure keeps the last that was allowed. */
  const settings = computed<FigureSettings>((last) => parsed.value.data ?? last ?? {})

  function valueAt(...keys: string[]): unknown {
    return keys.reduce<unknown>(
      (at, key) => (isRecord(at) && Object.hasOwn(at, key) ? at[key] : undefined),
      typed.value,
    )
  }

  function problemAt(...keys: string[]): string | undefined {
    return parsed.value.error?.issues.find(({ path }) => keys.every((key, i) => path[i] === key))?.message
  }

  function set(keys: string[], value: unknown): void {
    if (studies.selected)
      studies.replace(
        { ...studies.selected.draft, figure: edited(typed.value, keys, value) },
        `figure.${keys.join('.')}`,
      )
  }

  return { view, format, dpi, settings, valueAt, problemAt, set }
})
