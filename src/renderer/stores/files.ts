import { defineStore } from 'pinia'
import type { Exported, Method, Request, Results } from '../../core/api'
import { InputError } from '../../core/base'
import { decodeText } from '../../core/data/text'
import type { ProjectDevice } from '../../core/laboratory/records'
import { looksLikeStudy } from '../../core/study/recognise'
import { call, copyIntoProject, openDropped, readUpload } from '../host/client'
import { download } from '../host/download'
import { useFigures } from './figures'
import { useImport } from './import'
import { useNotices } from './notices'
import { useProject } from './project'
import { useStudies } from './studies'
import { useStudyActions } from './study-actions'

type ExportMethod = Extract<Method, `export${string}`>

const holdsStudy = async (file: File) =>
  looksLikeStudy(decodeText(new Uint8Array(await file.slice(0, 2 ** 22).arrayBuffer())))

/** Everything that goes between the window and the disk. */
export const useFiles = defineStore('files', () => {
  const [project, studies, actions, notices] = [useProject(), useStudies(), useStudyActions(), useNotices()]
  const figures = useFigures()

  /** Saves every edit, and tells whether the selected study can run. */
  const flushAll = async () => (await Promise.all([studies.flushAll(), figures.flush()]))[0]

  async function changeProject(
    method: 'newProject' | 'openProject' | 'openZip' | 'closeProject',
  ): Promise<void> {
    await flushAll()
    project.adopt(await call(method, {}))
  }

  async function openRecent(id: string): Promise<void> {
    project.adopt(await call('openRecent', { id }))
  }

  async function saveProject(): Promise<void> {
    if (!project.view) throw new InputError('There is nothing to save yet. Add a study first.')
    const isValid = (await flushAll()) || !studies.selected
    if (project.view.isDraft) project.adopt(await call('saveProject', {}))
    if (!project.view.isDraft)
      notices.succeed(
        `Everything is saved in ${project.view.folder}`,
        isValid ? undefined : 'This study has a setting that is not allowed. Mend it before you run it.',
      )
  }

  /** Tells whether a file was written. */
  async function save<M extends ExportMethod>(method: M, request: Request<M>): Promise<boolean> {
    await (method === 'exportProject' ? flushAll() : studies.flush())
    const result: Exported = (await call(method, request)) as Results[ExportMethod]
    for (const file of [result.download, result.beside]) if (file) download(file)
    const place = result.savedTo ?? result.download?.name
    if (place) notices.succeed(`Exported to ${place}`, result.warning)
    return place !== undefined
  }

  async function exportStudy(): Promise<void> {
    if (!studies.selected) throw new InputError('There is no study to export. Add one first.')
    if (!(await studies.flush()))
      throw new InputError('This study has a setting that is not allowed. Mend it, then export.')
    await save('exportStudy', { studyId: studies.selected.id })
  }

  async function importData(file: File): Promise<string> {
    await project.ensureOpen()
    return copyIntoProject(file)
  }

  async function importFiles(files: File[]): Promise<void> {
    const data: string[] = []
    for (const file of files)
      if (/\.zip$/i.test(file.name) || file.name === 'project.json') project.adopt(await openDropped(file))
      else if (/\.json$/i.test(file.name) && (await holdsStudy(file))) {
        await project.ensureOpen()
        await actions.adopt(await call('importStudy', await readUpload(file)))
      } else data.push(await importData(file))
    if (data.length > 0) useImport().begin([...new Set(data)])
  }

  function chooseFiles(use: (files: File[]) => Promise<void>): void {
    const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true })
    input.onchange = () => use([...(input.files ?? [])])
    input.click()
  }

  const chooseAndImport = () => chooseFiles(importFiles)

  const addMeasurements = () =>
    chooseFiles(async (files) => {
      const store = useImport()
      for (const file of files)
        store.moreFiles = [...new Set([...store.moreFiles, await importData(file)])].filter(
          (name) => name !== store.file,
        )
    })

  /** Further measurements of a device. */
  const measure = ({ id }: ProjectDevice) =>
    chooseFiles(async (files) => {
      const names = new Set<string>()
      for (const file of files) names.add(await importData(file))
      useImport().begin([...names])
      useImport().$patch({ use: 'loop', deviceId: id })
    })

  async function takeDropped({ items }: DataTransfer): Promise<void> {
    // The items are gone after the first wait.
    const dropped = [...items].map((item) => ({
      file: item.getAsFile(),
      isFolder: item.webkitGetAsEntry()?.isDirectory,
    }))
    for (const { file, isFolder } of dropped) if (file && isFolder) project.adopt(await openDropped(file))
    await importFiles(dropped.flatMap(({ file, isFolder }) => (file && !isFolder ? [file] : [])))
  }

  return {
    changeProject,
    openRecent,
    saveProject,
    save,
    exportStudy,
    importFiles,
    chooseAndImport,
    addMeasurements,
    measure,
    takeDropped,
  }
})
