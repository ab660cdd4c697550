import { defineStore } from 'pinia'
import type { Exported, Method, Request, Results } from '../../core/api'
import { InputError, limits } from '../../core/base'
import { call, openDropped } from '../host/client'
import { download } from '../host/download'
import { useImport } from './import'
import { useNotices } from './notices'
import { useProject } from './project'
import { useStudies } from './studies'
import { useStudyActions } from './study-actions'

type ExportMethod = Extract<Method, `export${string}`>

export async function readUpload(file: File): Promise<{ name: string; bytes: Uint8Array<ArrayBuffer> }> {
  if (file.size > limits.fileBytes)
    throw new InputError(
      `${file.name} is over the limit of ${limits.fileBytes / 2 ** 20} MB. Keep only the part you need.`,
    )
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) }
}

/** Everything that goes between the window and the disk. */
export const useFiles = defineStore('files', () => {
  const [project, studies, actions, notices] = [useProject(), useStudies(), useStudyActions(), useNotices()]

  async function changeProject(
    method: 'newProject' | 'openProject' | 'openZip' | 'closeProject',
  ): Promise<void> {
    await studies.flushAll()
    project.adopt(await call(method, {}))
  }

  async function saveProject(): Promise<void> {
    if (!project.view) return
    const isValid = (await studies.flushAll()) || !studies.selected
    if (project.view.isDraft) project.adopt(await call('saveProject', {}))
    if (!project.view.isDraft)
      notices.succeed(
        `Everything is saved in ${project.view.folder}`,
        isValid ? undefined : 'This study has a setting that is not allowed. Mend it before you run it.',
      )
  }

  async function save<M extends ExportMethod>(method: M, request: Request<M>): Promise<void> {
    await (method === 'exportProject' ? studies.flushAll() : studies.flush())
    const result: Exported = (await call(method, request)) as Results[ExportMethod]
    if (result.download) download(result.download)
    const place = result.savedTo ?? result.download?.name
    if (place) notices.succeed(`Exported to ${place}`, result.warning)
  }

  async function exportStudy(): Promise<void> {
    if (!studies.selected) throw new InputError('There is no study to export. Add one first.')
    if (!(await studies.flush()))
      throw new InputError('This study has a setting that is not allowed. Mend it, then export.')
    await save('exportStudy', { studyId: studies.selected.id })
  }

  async function importFile(file: File): Promise<void> {
    if (/\.zip$/i.test(file.name) || file.name === 'project.json')
      return project.adopt(await openDropped(file))
    const upload = await readUpload(file)
    await project.ensureOpen()
    if (/\.json$/i.test(file.name)) return actions.adopt(await call('importStudy', upload))
    useImport().begin((await call('importData', upload)).file)
  }

  function chooseAndImport(): void {
    const input = Object.assign(document.createElement('input'), { type: 'file' })
    input.onchange = () => input.files?.[0] && importFile(input.files[0])
    input.click()
  }

  async function takeDropped({ items }: DataTransfer): Promise<void> {
    // The items are gone after the first wait.
    const dropped = [...items].map((item) => ({
      file: item.getAsFile(),
      isFolder: item.webkitGetAsEntry()?.isDirectory,
    }))
    for (const { file, isFolder } of dropped)
      if (file && isFolder) project.adopt(await openDropped(file))
      else if (file) await importFile(file)
  }

  return { changeProject, saveProject, save, exportStudy, chooseAndImport, takeDropped }
})
