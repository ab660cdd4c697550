import { defineStore } from 'pinia'
import type { Exported, Method, Request, Results } from '../../core/api'
import { InputError } from '../../core/base'
import { decodeText } from '../../core/data/text'
import { describeLeftOutFiles, familiesOf, lastPartOf } from '../../core/data/folders/names'
import type { ProjectDevice } from '../../core/laboratory/records'
import { looksLikeStudy } from '../../core/study/recognise'
import { call, copyIntoProject, openDropped, readUpload } from '../host/client'
import { download } from '../host/download'
import { filesIn, isManifest, isProjectFile, packAsFile } from '../host/folders'
import { useFigures } from './figures'
import { useImport } from './import'
import { useNotices } from './notices'
import { useProject } from './project'
import { useStudies } from './studies'
import { useStudyActions } from './study-actions'

type ExportMethod = Extract<Method, `export${string}`>

/** More like-named files than this are imported as one. It is the most that a device takes one by one. */
const MOST_SEPARATE_FILES = 200
/** So many of a folder's other files, such as a background, are imported with it. */
const MOST_OTHER_FILES = 10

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
    if (project.view.isDraft) return
    const saved = `Everything is saved in ${project.view.folder}`
    if (isValid) notices.succeed(saved)
    else
      notices.warn(`${saved}\nThis study has a setting that is not allowed. Mend it before you run it.`, true)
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

  /** Imports the largest family of like-named files as one archive, and a few others beside it. */
  async function importFolder(files: File[], folder?: string): Promise<string[]> {
    const [family = [], ...rest] = familiesOf(files.map(({ name }) => name))
    if (family.length === 0)
      throw new InputError(
        `${folder ?? 'The folder'} holds neither a project nor data files. Choose the folder that has the files themselves.`,
      )
    const named = (names: Set<string>) => files.filter(({ name }) => names.has(name))
    const [main, others] = [named(new Set(family)), rest.flat()]
    const data = [await importData(main.length > 1 ? await packAsFile(main, folder) : main[0])]
    if (others.length > MOST_OTHER_FILES)
      notices.succeed(`Imported ${lastPartOf(data[0])}`, describeLeftOutFiles(others)[0])
    else for (const name of others) data.push(await importData(named(new Set([name]))[0]))
    return data
  }

  /** `imported` are files that came with these, and are in the project already. */
  async function importFiles(files: File[], imported: string[] = []): Promise<void> {
    if (familiesOf(files.map(({ name }) => name)).some(({ length }) => length > MOST_SEPARATE_FILES))
      return importFiles([], [...imported, ...(await importFolder(files))])
    const data = [...imported]
    for (const file of files)
      if (await isProjectFile(file)) project.adopt(await openDropped(file))
      else if (/\.json$/i.test(file.name) && (await holdsStudy(file))) {
        await project.ensureOpen()
        await actions.adopt(await call('importStudy', await readUpload(file)))
      } else data.push(await importData(file))
    if (data.length > 0) useImport().begin([...new Set(data)])
  }

  function chooseFiles(use: (files: File[]) => Promise<void>, webkitdirectory = false): void {
    const input = Object.assign(document.createElement('input'), {
      type: 'file',
      multiple: true,
      webkitdirectory,
    })
    input.onchange = () => use([...(input.files ?? [])])
    input.click()
  }

  const chooseAndImport = () => chooseFiles(importFiles)

  /** `use` gets its archive first, and then its other files. */
  const chooseFolder = (use = (imported: string[]) => importFiles([], imported)) =>
    chooseFiles(async (files) => {
      const own = files.filter((file) => file.webkitRelativePath.split('/').length === 2)
      await use(await importFolder(own, files.at(0)?.webkitRelativePath.split('/')[0]))
    }, true)

  /** Adds to the files of the present import. `use` gets each. */
  const addFiles = (use?: (file: string) => void) =>
    chooseFiles(async (files) => {
      const store = useImport()
      for (const file of files) {
        const added = await importData(file)
        if (added === store.file) continue
        store.moreFiles = [...new Set([...store.moreFiles, added])]
        use?.(added)
      }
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
    const dropped = [...items].map((item) => ({ file: item.getAsFile(), entry: item.webkitGetAsEntry() }))
    const imported: string[] = []
    for (const { file, entry } of dropped) {
      if (!file || !entry?.isDirectory) continue
      const files = await filesIn(entry as FileSystemDirectoryEntry)
      if (files.some(({ name }) => isManifest(name))) project.adopt(await openDropped(file))
      else imported.push(...(await importFolder(files, entry.name)))
    }
    await importFiles(
      dropped.flatMap(({ file, entry }) => (file && !entry?.isDirectory ? [file] : [])),
      imported,
    )
  }

  return {
    changeProject,
    openRecent,
    saveProject,
    save,
    exportStudy,
    importFiles,
    chooseAndImport,
    chooseFolder,
    addFiles,
    measure,
    takeDropped,
  }
})
