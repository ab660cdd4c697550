// Takes an export to the user: through a save dialog, or as a download.
import { existsSync, readFileSync, statSync } from 'node:fs'
import { extname } from 'node:path'
import type { Exported } from '../core/api'
import { InputError } from '../core/base'
import { type Export, studyFileBeside } from './export-item'
import { fillWhole, throughTemporaryFile, writeWhole } from './files'
import { checkDestination } from './project/destination'

export interface SaveDialogs {
  /** Undefined when the user cancels. */
  chooseFile(suggestedName: string, endings: string[]): Promise<string | undefined>
  /** For a file that the dialog has not asked about. */
  mayReplace(file: string): Promise<boolean>
}

/** A larger download is fetched by its address, so that it is never whole in memory. */
const LARGEST_REPLY_BYTES = 2 ** 26

/** A file with one of these endings would be opened as what it is not. */
const FORMAT_ENDINGS =
  'pdf svg png eps ps emf jpg jpeg tif tiff gif zip xls xlsx ods docx html csv json'.split(' ')

const endingOf = (file: string) => extname(file).slice(1).toLowerCase()

export async function deliverAsDownload(
  { name, fill, study }: Export,
  offer?: (file: string) => string,
): Promise<Exported> {
  let download: Exported['download']
  const warning = await throughTemporaryFile(fill, (file) => {
    download =
      offer && statSync(file).size > LARGEST_REPLY_BYTES
        ? { name, address: offer(file) }
        : { name, bytes: readFileSync(file) }
  })
  const beside = study === undefined ? undefined : { name: studyFileBeside(name), bytes: Buffer.from(study) }
  return { download, beside, warning: warning ?? undefined }
}

/** The ending that the user types decides the format. A name with none, such as "Fig. 5", gets the one that was asked for. */
export async function deliverToFile(
  { name, fill, others, study }: Export,
  dialogs: SaveDialogs,
): Promise<Exported> {
  const fills = new Map([[endingOf(name), fill], ...Object.entries(others ?? {})])
  const chosen = await dialogs.chooseFile(name, [...fills.keys()])
  if (!chosen) return {}
  checkDestination(chosen)
  const ending = endingOf(chosen)
  if (!fills.has(ending) && FORMAT_ENDINGS.includes(ending))
    throw new InputError(
      `This cannot be saved as a .${ending} file. Give a name that ends in ${[...fills.keys()].map((known) => `.${known}`).join(' or ')}.`,
    )
  const savedTo = /^[a-z][a-z\d]{1,4}$/.test(ending) ? chosen : `${chosen}.${endingOf(name)}`
  const unasked = [savedTo, ...(study === undefined ? [] : [studyFileBeside(savedTo)])].filter(
    (file) => file !== chosen,
  )
  for (const file of unasked) {
    checkDestination(file)
    if (existsSync(file) && !(await dialogs.mayReplace(file))) return {}
  }
  const warning = await fillWhole(savedTo, fills.get(ending) ?? fill)
  if (study !== undefined) writeWhole(studyFileBeside(savedTo), study)
  return { savedTo, warning: warning ?? undefined }
}
