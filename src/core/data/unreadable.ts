import { limits } from '../base'

/** Why a file cannot be read, as the rest of a sentence. The reader puts the file's name in front. */
export class Unreadable extends Error {}

export const damaged = (format: string) =>
  new Unreadable(`is a damaged or incomplete ${format} file. Save or copy it again.`)

/** To be called with the size that compressed contents state, before they are unpacked. */
export function checkUnpackedSize(bytes: number): void {
  if (bytes > limits.fileBytes)
    throw new Unreadable(
      `unpacks to more than the limit of ${limits.fileBytes / 2 ** 20} MB. Save only the part you need.`,
    )
}
