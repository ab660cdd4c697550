import { defineStore } from 'pinia'
import { computed, ref } from 'vue'
import { InputError } from '../../core/base'
import {
  MOST_PANELS,
  type NamedPage,
  type PagePanel,
  readSavedFigure,
  type SavedFigure,
  WIDE_PAGE,
} from '../../core/figures/document'
import { dpiLimits } from '../../core/figures/sources'
import { call, callOnce } from '../host/client'
import { useNavigation } from './navigation'
import { useNotices } from './notices'
import { useProject } from './project'
import { Unsaved } from './unsaved'

/** The figures that the project keeps. An edit is saved at once, or as soon as the one before it has been. */
export const useFigures = defineStore('figures', () => {
  const [project, navigation, notices] = [useProject(), useNavigation(), useNotices()]
  const selectedId = ref<string>()
  const unsaved = new Unsaved<NamedPage>()
  /** Of an exported PNG. */
  const dpi = ref(dpiLimits.usual)
  let lastSave: Promise<unknown> = Promise.resolve()

  const all = computed(() =>
    (project.view?.figures ?? []).map((saved) => ({ ...saved, ...unsaved.edits.get(saved.id) })),
  )
  const list = computed(() => all.value.filter(({ isDeleted }) => !isDeleted))
  const deleted = computed(() => all.value.filter(({ isDeleted }) => isDeleted))
  const selected = computed(() => list.value.find(({ id }) => id === selectedId.value))

  const save = (figureId: string, figure: NamedPage) =>
    unsaved.save(figureId, figure, async (seen) => {
      const saved = await call('saveFigure', { figureId, figure, seen })
      project.putFigure(saved)
      return readSavedFigure(saved)
    })

  /** Saves every edit that is still waiting. */
  function flush(): Promise<void> {
    const saved = Promise.allSettled([lastSave]).then(async () => {
      for (const [figureId, figure] of [...unsaved.edits]) await save(figureId, figure)
    })
    return (lastSave = saved)
  }

  function saveBeforeClosing(): void {
    for (const [figureId, figure] of unsaved.edits) save(figureId, figure).catch(() => undefined)
  }

  function replace(figureId: string, figure: NamedPage): Promise<void> {
    unsaved.put(figureId, figure, readSavedFigure(project.view!.figures.find(({ id }) => id === figureId)!))
    return flush()
  }

  function open(figureId: string): void {
    selectedId.value = figureId
    navigation.show('figure')
  }

  async function add(figure: NamedPage): Promise<void> {
    await project.ensureOpen()
    const saved = await callOnce('saveFigure', { figure })
    project.putFigure(saved)
    open(saved.id)
  }

  /** A figure that grows past one panel is widened to take them side by side. */
  async function addPanels(saved: SavedFigure, added: PagePanel[]): Promise<void> {
    const { name, panels, settings } = readSavedFigure(saved)
    if (panels.length + added.length > MOST_PANELS)
      throw new InputError(`A figure holds up to ${MOST_PANELS} panels. Start another.`)
    const width = panels.length === 1 ? Math.max(settings.width ?? 0, WIDE_PAGE.width) : settings.width
    open(saved.id)
    await replace(saved.id, { name, panels: [...panels, ...added], settings: { ...settings, width } })
  }

  async function setDeleted({ id, name }: SavedFigure, isDeleted: boolean): Promise<void> {
    await flush()
    project.putFigure(await call('setFigureDeleted', { figureId: id, isDeleted }))
    const next = isDeleted ? list.value.at(-1)?.id : id
    if (next) open(next)
    else navigation.show('gallery')
    if (isDeleted) notices.succeed(`Deleted "${name}". Deleted, in the sidebar, brings it back.`)
  }

  return { list, deleted, selected, dpi, open, add, addPanels, replace, setDeleted, flush, saveBeforeClosing }
})
