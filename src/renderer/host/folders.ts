// The files of a folder, as a page gets them.
import { listArchive } from '../../core/data/binary/zip'
import { checkFolderSize, packFiles } from '../../core/data/folders/archive'
import { lastPartOf } from '../../core/data/folders/names'
import { limits } from '../../core/base'

export const isManifest = (name: string) => /^project(\.backup)?\.json$/.test(name)

/** Without those of the folders within it. */
export async function filesIn(folder: FileSystemDirectoryEntry): Promise<File[]> {
  const [reader, files] = [folder.createReader(), [] as File[]]
  // A reader gives a hundred entries at a time.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    )
    if (entries.length === 0) return files
    const open = (entry: FileSystemEntry) =>
      new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject))
    files.push(...(await Promise.all(entries.filter(({ isFile }) => isFile).map(open))))
  }
}

const bytesOf = async (file: File) => new Uint8Array(await file.arrayBuffer())

/** A zip file that is too large for data, or damaged, is left to the opening of projects, which says what is wrong. */
export async function isProjectFile(file: File): Promise<boolean> {
  if (!/\.zip$/i.test(file.name)) return file.name === 'project.json'
  const names = file.size > limits.fileBytes ? [] : listArchive(await bytesOf(file))
  return names.length === 0 || names.map(lastPartOf).some(isManifest)
}

export async function packAsFile(files: File[], folder?: string): Promise<File> {
  checkFolderSize(folder ?? 'The selection', files)
  const contents = []
  for (const file of files) contents.push({ name: file.name, bytes: await bytesOf(file) })
  const { name, bytes } = packFiles(contents, folder)
  return new File([bytes as Uint8Array<ArrayBuffer>], name)
}
