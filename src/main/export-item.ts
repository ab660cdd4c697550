import { format, parse } from 'node:path'
import { type Filler, portableName } from './files'

/** Gives a warning about the file, if there is one. */
type Fill = Filler<string | void>

/** Nothing is made until the user has chosen a place for it. */
export interface Export {
  name: string
  fill: Fill
  /** The same in other formats, by their endings, in case the user types one of those. */
  others?: Record<string, Fill>
  /** The text of a study file to save beside it. */
  study?: string
}

export function exportOf(title: string, extension: string, fill: Fill): Export {
  return { name: `${portableName(title)}.${extension}`, fill }
}

/** One export that can be made in any of the `formats`. */
export function exportInFormats<F extends string>(
  title: string,
  chosen: F,
  formats: readonly F[],
  fillerOf: (format: F) => Fill,
): Export {
  const others = formats.filter((other) => other !== chosen).map((other) => [other, fillerOf(other)])
  return { ...exportOf(title, chosen, fillerOf(chosen)), others: Object.fromEntries(others) }
}

/** Where the study of `scores.csv` goes: `scores.study.json`. */
export function studyFileBeside(file: string): string {
  const { dir, name } = parse(file)
  return format({ dir, name, ext: '.study.json' })
}
