// The files of a folder travel as one zip file, so that they have one name and one checksum.
import { zipSync } from 'fflate'
import { findFreeName, formatCount, InputError, limits, sum } from '../../base'
import { listArchive, unzip } from '../binary/zip'
import { isArchive } from '../signatures'
import { Unreadable } from '../unreadable'
import { printable } from '../wording'
import { chooseFamily, familiesOf, inNaturalOrder } from './names'

export interface NamedBytes {
  name: string
  bytes: Uint8Array
}

/** Marks files that were chosen before they were packed, so that all count, however they are named. */
const PACKED = 'joined files/'
/** What a zip file adds for each entry, and once more at its end, apart from the name, which it holds twice. */
const ENTRY_BYTES = 128

/** To be called before the files are read. */
export function checkFolderSize(source: string, files: { name: string; size: number }[]): void {
  const refuse = (excess: string) => {
    throw new InputError(`${printable(source)} has ${excess}. Take fewer files.`)
  }
  if (files.length > limits.folderFiles)
    refuse(`${formatCount(files.length)} files, over the limit of ${formatCount(limits.folderFiles)}`)
  const sizes = files.map(({ name, size }) => size + ENTRY_BYTES + 2 * new TextEncoder().encode(name).length)
  if (sum(sizes) > limits.fileBytes) refuse(`files of over ${limits.fileBytes / 2 ** 20} MB together`)
}

/** The same files always give the same bytes. It is named after their `folder`, or else after how their names begin. */
export function packFiles(files: NamedBytes[], folder?: string): NamedBytes {
  const entries = new Map<string, Uint8Array>()
  const ordered = inNaturalOrder(files, ({ name }) => name)
  for (const { name, bytes } of ordered) {
    const wanted = PACKED + name.normalize()
    const taken = entries.has(wanted) ? [...entries.keys()].map((name) => ({ name })) : []
    entries.set(findFreeName(wanted, taken), bytes)
  }
  const stem = folder || /^\p{L}+([ _-]\p{L}+)*/u.exec(ordered[0].name)?.[0] || 'data'
  return {
    name: `${stem} (${files.length} ${files.length === 1 ? 'file' : 'files'}).zip`,
    // Not compressed, since that may change with the library. A zip file holds local time, so this is the same anywhere.
    bytes: zipSync(Object.fromEntries(entries), { level: 0, mtime: new Date(2000, 0, 1, 12) }),
  }
}

/** The entries to read, unless the archive is a workbook or NumPy's. Only its name tells that from a zip of .npy files. */
function findEntries(bytes: Uint8Array, fileName: string): { names: string[]; notes: string[] } | undefined {
  const all = isArchive(bytes) ? listArchive(bytes) : []
  if (
    all.length === 0 ||
    all.some((name) => ['[Content_Types].xml', 'content.xml', 'xl/workbook.xml'].includes(name))
  )
    return undefined
  if (all.every((name) => name.startsWith(PACKED))) return { names: inNaturalOrder(all, String), notes: [] }
  const isNumPy =
    all.some((name) => name.endsWith('.npy')) && !(/\.zip$/i.test(fileName) && familiesOf(all).at(0)?.[1])
  return isNumPy ? undefined : chooseFamily(fileName, all)
}

/** The data files in an archive, in order. Nothing for any other file. */
export function unpackFiles(
  bytes: Uint8Array,
  fileName: string,
): { files: NamedBytes[]; notes: string[] } | undefined {
  const { names, notes = [] } = findEntries(bytes, fileName) ?? {}
  if (!names) return undefined
  checkFolderSize(
    fileName,
    names.map((name) => ({ name, size: 0 })),
  )
  const wanted = new Set(names)
  const contents = unzip(bytes, (name) => wanted.has(name))
  const folder = /^.*[\\/]/.exec(names[0])?.[0] ?? ''
  const start = names.every((name) => name.startsWith(folder)) ? folder.length : 0
  return { files: names.map((name) => ({ name: name.slice(start), bytes: contents[name] })), notes }
}

/** As {@link unpackFiles}, for whoever leaves it to the reader to say what is wrong with an archive. */
export function filesWithin(bytes: Uint8Array, fileName: string): NamedBytes[] | undefined {
  try {
    return unpackFiles(bytes, fileName)?.files
  } catch (error) {
    if (error instanceof Unreadable || error instanceof InputError) return undefined
    throw error
  }
}
